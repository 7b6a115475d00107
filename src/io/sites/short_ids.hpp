#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <vector>

namespace bdd {

// Finds ids exactly, with one look into memory, since its slots hold the text itself.
class ShortIds {
 public:
  static constexpr std::size_t kLongest = 24;
  static constexpr std::uint32_t kAbsent = UINT32_MAX;
  using Key = std::array<std::uint64_t, 3>;

  // Leaves out longer ids, and those that a table would not show as they are.
  explicit ShortIds(const std::vector<std::string>& ids);

  // `kLongest` bytes from the id's start must be readable, and the id no longer.
  static Key key_of(std::string_view id) {
    static constexpr std::string_view kMasks(
        "\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff"
        "\xff\xff"
        "\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0",
        2 * kLongest);
    const auto word = [&](std::size_t at) {
      std::uint64_t text = 0, mask = 0;
      std::memcpy(&text, id.data() + at, sizeof text);
      std::memcpy(&mask, &kMasks[kLongest - id.size() + at], sizeof mask);
      return text & mask;
    };
    return {word(0), word(8), word(16)};
  }

  // Where the search starts. Memory is asked for it at once.
  std::size_t home_of(const Key& key) const {
    constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
    const std::uint64_t mixed = (key[0] * kOdd + key[1]) * kOdd + key[2];
    const std::size_t home = (mixed ^ mixed >> 32) * kOdd >> shift_;
    __builtin_prefetch(&slots_[home]);
    return home;
  }

  std::uint32_t find(const Key& key, std::size_t home) const {
    for (std::size_t at = home;; at = (at + 1) & (slots_.size() - 1)) {
      const Slot& slot = slots_[at];
      const bool same =
          ((slot.key[0] ^ key[0]) | (slot.key[1] ^ key[1]) | (slot.key[2] ^ key[2])) == 0;
      if (same || slot.position == kAbsent) return slot.position;
    }
  }

 private:
  struct alignas(32) Slot {
    Key key{};
    std::uint32_t position = kAbsent;
  };

  std::vector<Slot> slots_;
  int shift_ = 63;
};

}  // namespace bdd
