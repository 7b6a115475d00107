#pragma once

#include "kernels/transport/shard.hpp"
#include "src/solve/amounts.hpp"
#include "src/solve/finish/basis.hpp"

namespace bdd {

// Guesses the optimal tree from a first-order point: the spanning tree of the largest flows, and
// then of the smallest reduced costs.
TreeGuess cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost);

}  // namespace bdd
