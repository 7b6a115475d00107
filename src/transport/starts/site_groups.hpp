#pragma once

#include "kernels/transport/shard.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// Each "block" of the list is a group of sites whose arcs are much alike.
using SiteGroups = BlockList;

// Neighbours, or in a table the sites with the same cheapest suppliers at these prices.
// Neighbouring groups follow each other. `blocks` must be compact in space.
SiteGroups group_sites(const PreparedProblem& prepared, const BlockList& blocks,
                       const std::vector<double>& prices);

// How many groups wide a usual block of places is: at most 1 where the sites lie along a line or at
// a few places. Where they fill an area it is about 6, and 2 in the smallest blocks of a GPU.
double width_in_groups(const PreparedProblem& prepared, const BlockList& blocks);

// The problem with one site for each group, at its centre of demand or with the arcs of its middle
// member.
TransportProblem merge_sites(const PreparedProblem& prepared, const SiteGroups& groups);

}  // namespace bdd::transport
