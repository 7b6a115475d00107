// Where a supplier has many sites, prices and flows cross the map in as many steps whether or not
// neighbours are merged, and the merged problem's steps are far cheaper. Its own solve may merge
// again.
#pragma once

#include "kernels/transport/shard.hpp"
#include "src/decompose/monitor.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// Gives an input with no flows those of the merged problem, and its prices. Returns false for a
// problem of another kind.
bool merged_start(const PreparedProblem& prepared, ShardInput& input, Monitor& monitor);

}  // namespace bdd::transport
