#pragma once

#include "kernels/transport/shard.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// Those of a start's flows that are of use, grouped by site.
struct FlowsBySite {
  FlowsBySite(const PreparedProblem& prepared, const WarmStart& start, std::size_t sites);

  std::vector<std::size_t> starts;
  std::vector<WarmStart::Flow> flows;
};

// Within the range that the rounds can use. Zeros if there is no start.
std::vector<double> start_prices(const PreparedProblem& prepared, const WarmStart* start);

// What a later solve needs to go on from these flows and prices.
WarmStart state_of(const std::vector<WorkingArc>& arcs, std::vector<double> prices);
WarmStart state_of(const std::vector<Flow>& flows, std::vector<double> prices);

// The earlier flows, and up to `max_count` of each site's cheapest arcs at the earlier prices.
Iterate warm_iterate(const PreparedProblem& prepared, const std::vector<std::uint32_t>& sites,
                     const WarmStart& start, int max_count);

}  // namespace bdd::transport
