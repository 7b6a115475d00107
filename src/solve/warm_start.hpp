#pragma once

#include "kernels/backend.hpp"
#include "src/solve/task.hpp"

namespace bdd {

// The options' starting prices, within the range that the rounds can use. Zeros if there are none.
std::vector<double> start_prices(const Task& task);

// The earlier flows, and each site's cheapest arcs at the earlier prices.
Iterate warm_iterate(const Task& task, const BlockList& blocks);

}  // namespace bdd
