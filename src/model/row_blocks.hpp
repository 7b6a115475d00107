#pragma once

#include <cstdint>
#include <vector>

namespace bdd {

// Finds the block that each row lies in, from the blocks that touch it.
class RowBlocks {
 public:
  static constexpr std::uint32_t kBorder = ~std::uint32_t{0}, kUntouched = kBorder - 1;

  explicit RowBlocks(std::size_t rows) : blocks_(rows, kUntouched) {}

  void touch(std::size_t row, std::uint32_t block) {
    blocks_[row] = blocks_[row] == kUntouched || blocks_[row] == block ? block : kBorder;
  }

  bool on_border(std::size_t row) const { return blocks_[row] == kBorder; }
  const std::vector<std::uint32_t>& all() const { return blocks_; }

 private:
  std::vector<std::uint32_t> blocks_;
};

}  // namespace bdd
