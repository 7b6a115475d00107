#pragma once

#include <cstdint>
#include <vector>

#include "kernels/lp/shard.hpp"

namespace bdd::lp {

// The working entries of one block, by column, with its lines numbered as they came.
struct BlockEntries {
  struct Line {
    explicit Line(std::uint32_t line, bool is_shared = false) : index(line), shared(is_shared) {}

    std::uint32_t index;  // In the model.
    std::uint32_t length = 0;
    double size = 0;  // The sum of its entries' sizes.
    bool shared;
    // What its entries are multiplied by as part of any line, and further as part of this one.
    float factor = 1, own_factor = 1;
    int position = 0;
  };
  struct Entry {
    Entry(std::uint32_t line, float entry) : row(line), value(entry) {}

    std::uint32_t row;
    float value;
  };

  std::vector<Line> columns, rows;
  std::vector<Entry> entries;
};

// Gives each line its position, and fills in the block's ranges and matrix.
void slice(BlockEntries& lines, Block& block);

}  // namespace bdd::lp
