#pragma once

#include "kernels/transport/shard.hpp"
#include "src/network/amounts.hpp"
#include "src/network/basis.hpp"

namespace bdd::transport {

// Guesses the optimal tree from a first-order point: the spanning tree of the largest flows, and
// then of the smallest reduced costs.
TreeGuess cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost);

}  // namespace bdd::transport
