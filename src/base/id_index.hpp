#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bdd {

// Finds a name's position in a list, which may grow. The standard hash map allocates for every
// name and is several times slower.
class IdIndex {
 public:
  explicit IdIndex(const std::vector<std::string>& ids) : ids_(ids) {}

  // Takes in the names added to the list since the last call, up to the first that is repeated.
  // Returns that one's position.
  std::optional<std::uint32_t> update() {
    if (slots_.size() < 2 * ids_.size()) {
      std::size_t size = 16;
      while (size < 4 * ids_.size()) size *= 2;
      slots_.assign(size, kEmpty);
      indexed_ = 0;
    }
    // In runs, so that the cache misses of several names overlap.
    constexpr std::size_t kRun = 32;
    for (std::size_t homes[kRun]; indexed_ < ids_.size();) {
      const std::size_t count = std::min(kRun, ids_.size() - indexed_);
      for (std::size_t k = 0; k < count; ++k) {
        homes[k] = home_of(ids_[indexed_ + k]);
        __builtin_prefetch(&slots_[homes[k]]);
      }
      for (std::size_t k = 0; k < count; ++k, ++indexed_) {
        std::uint32_t& slot = slots_[slot_of(ids_[indexed_], homes[k])];
        if (slot != kEmpty) return indexed_;
        slot = indexed_;
      }
    }
    return std::nullopt;
  }

  std::optional<std::uint32_t> find(std::string_view id) const {
    const std::uint32_t position = slots_.empty() ? kEmpty : slots_[slot_of(id, home_of(id))];
    return position == kEmpty ? std::nullopt : std::optional(position);
  }

  void clear() {
    slots_ = std::vector<std::uint32_t>();
    indexed_ = 0;
  }

 private:
  static constexpr std::uint32_t kEmpty = ~std::uint32_t{0};

  std::size_t home_of(std::string_view id) const {
    return std::hash<std::string_view>()(id) & (slots_.size() - 1);
  }
  std::size_t slot_of(std::string_view id, std::size_t slot) const {
    const std::size_t mask = slots_.size() - 1;
    while (slots_[slot] != kEmpty && ids_[slots_[slot]] != id) slot = (slot + 1) & mask;
    return slot;
  }

  const std::vector<std::string>& ids_;
  std::vector<std::uint32_t> slots_;
  std::uint32_t indexed_ = 0;
};

// Numbers names from 0, in the order in which they first come.
class Names {
 public:
  Names() = default;
  explicit Names(std::vector<std::string> distinct) : names_(std::move(distinct)) {
    index_.update();
  }
  Names(const Names&) = delete;
  Names& operator=(const Names&) = delete;

  std::uint32_t number(std::string_view name) {
    if (const auto known = index_.find(name)) return *known;
    names_.emplace_back(name);
    index_.update();
    return static_cast<std::uint32_t>(names_.size() - 1);
  }
  std::optional<std::uint32_t> find(std::string_view name) const { return index_.find(name); }
  const std::vector<std::string>& list() const { return names_; }
  // Leaves it empty.
  std::vector<std::string> take() {
    index_.clear();
    return std::exchange(names_, {});
  }

 private:
  std::vector<std::string> names_;
  IdIndex index_{names_};
};

}  // namespace bdd
