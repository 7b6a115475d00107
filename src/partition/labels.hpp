#pragma once

#include <cstdint>
#include <vector>

#include "src/partition/incidence.hpp"

namespace bdd {

// Each group's block.
using Labels = std::vector<std::uint32_t>;

// Blocks of variables. A linking one has a label like any other, but each block that it touches
// holds a copy of it, so it puts no row on the border.
struct LinkedLabels {
  Labels labels;
  std::vector<std::uint32_t> linking{};  // In rising order.

  // With `kShared` for the linking ones.
  Labels marked() const;
};
constexpr std::uint32_t kShared = ~std::uint32_t{0};

// Numbers the blocks from 0 in the order of their first groups. Returns their number.
std::uint32_t renumber(Labels& labels);

// The groups of each block, in rising order. The labels must be numbered from 0.
Incidence members_of(const Labels& labels);

// Row by row, whether groups of more than one block touch it. Those with `kShared` do not count.
std::vector<bool> border_of(const Incidence& incidence, const Labels& labels);

// In the graph that joins two groups with the number of rows they share. It is not built.
double modularity(const Incidence& incidence, const Labels& labels, double resolution = 1);

// Splits each block into the parts that hang together in that graph.
Labels connected_parts(const Incidence& incidence, const Labels& labels);

}  // namespace bdd
