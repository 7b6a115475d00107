#pragma once

#include "kernels/backend.hpp"
#include "src/solve/task.hpp"

namespace bdd {

// Within the range that the rounds can use. Zeros if there is no start.
std::vector<double> start_prices(const Task& task, const WarmStart* start);

// The earlier flows, and up to `quota` of each site's cheapest arcs at the earlier prices.
Iterate warm_iterate(const Task& task, const BlockList& blocks, const WarmStart& start, int quota);

}  // namespace bdd
