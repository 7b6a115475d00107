#include "src/transport/shard_input.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/pricing/pricer.hpp"
#include "kernels/transport/step_sizes.hpp"
#include "src/base/assert.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {

void start_from(const Iterate& point, ShardInput& input) {
  input.start_prices = point.supplier_prices;
  for (double& price : input.start_prices) price = price < kInfinity ? price : 0;
  StartFlows& start = input.start_flows = {{0}, {}, {}};
  auto arc = point.arcs.begin();
  for (const std::uint32_t site : input.blocks.sites) {
    const auto scaled = [&](double flow) {
      return flow > 0 ? scaled_amount(std::min(flow, input.demand[site]), input.amount_unit) : 0;
    };
    for (; arc != point.arcs.end() && arc->site == site; ++arc) {
      start.arcs.push_back({arc->supplier, scaled(arc->flow), arc->cost});
    }
    start.first_arc.push_back(static_cast<int>(start.arcs.size()));
    start.unmet.push_back(scaled(point.unmet[site]));
  }
}

ShardInput shard_input(const PreparedProblem& prepared, BlockList blocks) {
  BDD_ASSERT(blocks.count() > 0 && blocks.starts.back() == blocks.sites.size());
  ShardInput input;
  input.arcs = prepared.arcs.view();
  input.demand = prepared.problem.demand.amounts.data();
  input.capacity = prepared.open_capacity.data();
  input.blocks = std::move(blocks);
  input.unmet_cost = prepared.first_unmet_cost;
  input.cost_unit = prepared.typical_cost;
  input.amount_unit = prepared.amounts.to_double(prepared.amounts.total_demand) /
                      static_cast<double>(input.blocks.sites.size());
  input.candidates_per_site = prepared.candidates_per_site();
  const WarmStart* warm = prepared.warm_start;
  input.start_prices = start_prices(prepared, warm);
  if (warm != nullptr && !warm->flows.empty() && prepared.options.method == "proximal") {
    start_from(warm_iterate(prepared, input.blocks.sites, *warm, 0), input);
  }
  if (prepared.feasibility && warm == nullptr) {
    // These prices must climb to near the cost of unmet demand, so they start there.
    for (const std::uint32_t j : prepared.feasibility->exhausted_suppliers) {
      input.start_prices[j] = prepared.first_unmet_cost - prepared.typical_cost;
    }
  }
  return input;
}

// Prices first move by about the spread of a site's cheapest few arcs.
double first_primal_weight(const PreparedProblem& prepared, const ShardInput& input) {
  cpu::Pricer pricer(input.arcs, prepared.kernels);  // They may be a sample of the problem's.
  pricer.set_prices(std::vector<double>(input.arcs.suppliers, 0));
  double spread = 0, sampled = 0;
  const auto& sites = input.blocks.sites;
  for (std::size_t at = 0; at < sites.size();
       at += 1 + sites.size() / prepared.tuning.restarts.weight_sample) {
    Candidate candidates[kMaxCandidates];
    const int found = pricer.cheapest(sites[at], kInfinity, input.candidates_per_site, candidates);
    if (found > 0)
      spread += std::min(1.0, (candidates[found - 1].cost - candidates[0].cost) / input.cost_unit);
    ++sampled;
  }
  return spread > 0 ? spread / sampled : 0.1;
}

}  // namespace bdd::transport
