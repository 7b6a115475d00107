#pragma once

#include <optional>

#include "kernels/transport/shard.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// With very many sites to a supplier, a pivot moves a huge subtree, yet most sites have a clear
// favourite. So a sample gives rough prices, and only the sites that are then in doubt are solved
// for. Returns a start for the finish, or nothing if the problem is not of that kind.
std::optional<WarmStart> sampled_start(const PreparedProblem& prepared, const BlockList& blocks);

}  // namespace bdd::transport
