// Feasible, bounded programs with planted blocks, whose rows and columns are shuffled.
#pragma once

#include <cstdint>
#include <vector>

#include "bdd/linear_program.hpp"

namespace bdd::test {

struct Planting {
  std::uint64_t seed;
  std::uint32_t blocks, border_rows, linking_columns;
  std::uint32_t rows_in_a_block = 10, columns_in_a_block = 30;
};

struct Planted {
  LinearProgram program;
  std::vector<std::uint32_t> block_of;  // By variable; `blocks` for a linking one.
};

Planted plant_blocks(const Planting& planting);

}  // namespace bdd::test
