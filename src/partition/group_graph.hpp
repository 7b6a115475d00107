#pragma once

#include <optional>

#include "kernels/graph.hpp"
#include "src/partition/labels.hpp"

namespace bdd {

// The paper's graph joins two groups with the number of rows they share. This builds it with the
// groups of each label as one node. Empty if it would have more than `most_entries`.
std::optional<Graph> group_graph(const Incidence& incidence, const Labels& nodes, int most_entries,
                                 const Limits& limits = {});

// How many pairs of groups share a row, counted once for each row and from both ends. It bounds
// the entries of the graph, and the work of building it.
double shared_pairs(const Incidence& incidence);

Labels each_alone(std::size_t groups);

}  // namespace bdd
