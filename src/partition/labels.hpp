#pragma once

#include <cstdint>
#include <vector>

#include "src/partition/incidence.hpp"

namespace bdd {

// Each group's block.
using Labels = std::vector<std::uint32_t>;

// Numbers the blocks from 0 in the order of their first groups. Returns their number.
std::uint32_t renumber(Labels& labels);

// The groups of each block, in rising order. The labels must be numbered from 0.
Incidence members_of(const Labels& labels);

// Row by row, whether groups of more than one block touch it.
std::vector<bool> border_of(const Incidence& incidence, const Labels& labels);

// In the graph that joins two groups with the number of rows they share. It is not built.
double modularity(const Incidence& incidence, const Labels& labels, double resolution = 1);

// Splits each block into the parts that hang together in that graph.
Labels connected_parts(const Incidence& incidence, const Labels& labels);

}  // namespace bdd
