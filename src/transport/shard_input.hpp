#pragma once

#include "kernels/transport/shard.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// `blocks` may not be empty.
ShardInput shard_input(const PreparedProblem& prepared, BlockList blocks);

// Lets the rounds go on from a point, whose arcs are in the order of the blocks.
void start_from(const Iterate& point, ShardInput& input);

double first_primal_weight(const PreparedProblem& prepared, const ShardInput& input);

}  // namespace bdd::transport
