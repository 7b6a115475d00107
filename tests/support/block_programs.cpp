#include "tests/support/block_programs.hpp"

#include <cmath>
#include <numeric>

#include "src/base/random.hpp"

namespace bdd::test {
namespace {

std::vector<std::uint32_t> shuffled(std::uint32_t count, Random& random) {
  std::vector<std::uint32_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  for (std::uint32_t k = 1; k < count; ++k) std::swap(order[k], order[random.below(k + 1)]);
  return order;
}

}  // namespace

Planted plant_blocks(const Planting& planting) {
  const auto [seed, blocks, border_rows, linking_columns, height, width] = planting;
  Random random(seed);
  Planted planted;
  LinearProgram& program = planted.program;
  const std::uint32_t interior_rows = blocks * height;
  program.matrix.rows = interior_rows + border_rows;
  const std::vector<std::uint32_t> row_at = shuffled(program.matrix.rows, random);
  std::vector<double> activity(program.matrix.rows, 0);
  for (const std::uint32_t j : shuffled(blocks * width + linking_columns, random)) {
    const std::uint32_t block = planted.block_of.emplace_back(std::min(j / width, blocks));
    const double value = random.below(3) == 0 ? random.between(0, 4) : 0;
    const auto add = [&](std::uint32_t row) {
      program.matrix.add(row_at[row], random.between(0.5, 2));
      activity[row_at[row]] += program.matrix.values.back() * value;
    };
    if (block == blocks) {
      for (std::uint32_t each = 0; each < blocks; ++each) add(each * height + j % height);
    } else {
      for (const std::uint32_t row : {j, j + 1, j + 3}) add(block * height + row % height);
    }
    if (border_rows > 0) add(interior_rows + j % border_rows);
    program.matrix.end_column();
    program.cost.push_back(random.between(-1, 4));
    program.lower.push_back(0);
    program.upper.push_back(5);
  }
  for (std::uint32_t i = 0; i < program.matrix.rows; ++i) {
    program.row_lower.push_back(i % 3 == 1 ? -INFINITY : activity[i]);
    program.row_upper.push_back(i % 3 == 2 ? INFINITY : activity[i]);
  }
  return planted;
}

}  // namespace bdd::test
