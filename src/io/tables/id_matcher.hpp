#pragma once

#include <algorithm>
#include <unordered_map>

#include "src/base/id_index.hpp"

namespace bdd {

// Finds ids from another file, in which a spreadsheet may have dropped their leading zeros.
class IdMatcher {
 public:
  explicit IdMatcher(std::vector<std::string> ids) : ids_(std::move(ids)) {}

  std::optional<std::uint32_t> find_exactly(std::string_view id) const { return ids_.find(id); }

  // Only if just one id fits.
  std::optional<std::uint32_t> find_without_zeros(std::string_view id) {
    const std::vector<std::string>& all = ids_.list();
    for (; indexed_ < all.size(); ++indexed_) {
      const auto [entry, fresh] = bare_.emplace(without_zeros(all[indexed_]), indexed_);
      if (!fresh) entry->second.reset();
    }
    const auto found = bare_.find(without_zeros(id));
    if (found == bare_.end() || !found->second) return std::nullopt;
    if (example_.empty())
      example_ = "'" + std::string(id) + "' is taken as '" + all[*found->second] + "'";
    return found->second;
  }

  // Empty if no id needed its zeros restored.
  std::string warning() const {
    return example_.empty() ? "" : "some ids match only after restoring leading zeros: " + example_;
  }

 private:
  static std::string_view without_zeros(std::string_view id) {
    return id.substr(std::min(id.find_first_not_of('0'), id.size() - (id.empty() ? 0 : 1)));
  }

  Names ids_;
  std::unordered_map<std::string_view, std::optional<std::uint32_t>> bare_;
  std::uint32_t indexed_ = 0;
  std::string example_;
};

}  // namespace bdd
