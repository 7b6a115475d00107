#include "src/transport/shard_input.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/cpu/pricing/pricer.hpp"
#include "kernels/transport/step_sizes.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd {
namespace {

// A site that is large beside the suppliers needs more of them to choose from.
int candidates_per_site(const Task& task) {
  const double needed = task.suppliers_to_a_site();
  return static_cast<int>(std::min<double>(4 + 4 * std::floor(needed / 2), kMaxCandidates));
}

}  // namespace

void start_from(const Iterate& point, EngineInput& input) {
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

EngineInput engine_input(const Task& task, BlockList blocks) {
  EngineInput input;
  input.arcs = task.arcs.view();
  input.demand = task.problem.demand.amounts.data();
  input.capacity = task.open_capacity.data();
  input.blocks = std::move(blocks);
  input.unmet_cost = task.first_unmet_cost;
  input.cost_unit = task.typical_cost;
  input.amount_unit = task.amounts.to_double(task.amounts.total_demand) /
                      static_cast<double>(input.blocks.sites.size());
  input.candidates_per_site = candidates_per_site(task);
  const WarmStart* warm = task.options.warm_start;
  input.start_prices = start_prices(task, warm);
  if (warm != nullptr && !warm->flows.empty() && task.options.method == "proximal") {
    start_from(warm_iterate(task, input.blocks, *warm, 0), input);
  }
  if (task.feasibility && warm == nullptr) {
    // These prices must climb to near the cost of unmet demand, so they start there.
    for (const std::uint32_t j : task.feasibility->exhausted_suppliers) {
      input.start_prices[j] = task.first_unmet_cost - task.typical_cost;
    }
  }
  return input;
}

// Prices first move by about the spread of a site's cheapest few arcs.
double first_primal_weight(const Task& task, const EngineInput& input) {
  constexpr std::size_t kSampledSites = 64;
  cpu::Pricer pricer(input.arcs, task.kernels);
  pricer.set_prices(std::vector<double>(input.arcs.suppliers, 0));
  double spread = 0, sampled = 0;
  const auto& sites = input.blocks.sites;
  for (std::size_t at = 0; at < sites.size(); at += 1 + sites.size() / kSampledSites) {
    Candidate candidates[kMaxCandidates];
    const int found = pricer.cheapest(sites[at], kInfinity, input.candidates_per_site, candidates);
    if (found > 0)
      spread += std::min(1.0, (candidates[found - 1].cost - candidates[0].cost) / input.cost_unit);
    ++sampled;
  }
  return spread > 0 ? spread / sampled : 0.1;
}

}  // namespace bdd
