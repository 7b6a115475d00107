#include "src/transport/starts/mirrored_start.hpp"

#include <algorithm>

#include "src/base/memory.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

TransportProblem mirror(const PreparedProblem& prepared) {
  const TransportProblem& problem = prepared.problem;
  TransportProblem mirrored;
  mirrored.demand.amounts = prepared.open_capacity;
  mirrored.supply.amounts = problem.demand.amounts;
  if (!problem.costs) {
    mirrored.demand.places = problem.supply.places;
    mirrored.supply.places = problem.demand.places;
    mirrored.geometry = problem.geometry;
    mirrored.radius = problem.radius;
    mirrored.kilometres = problem.kilometres;
    return mirrored;
  }
  // For the list, and the table that is made from it.
  require_memory(28.0 * static_cast<double>(problem.costs->arcs()), "the solve");
  std::vector<Arc> arcs;
  arcs.reserve(problem.costs->arcs());
  for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
    prepared.arcs.for_each_arc(site, [&](std::uint32_t j, double cost) {
      arcs.push_back({j, site, cost});
    });
  }
  mirrored.costs.emplace(problem.supply.size(), problem.demand.size(), std::move(arcs));
  return mirrored;
}

// A supplier's price is what its flows gain over leaving it idle.
WarmStart from_mirror(const PreparedProblem& prepared, WarmStart mirrored) {
  WarmStart state{
      std::vector<double>(prepared.open_capacity.size(), 0), std::move(mirrored.flows), {}};
  for (WarmStart::Flow& flow : state.flows) std::swap(flow.demand, flow.supplier);
  state.flows = FlowsBySite(prepared, state, prepared.problem.demand.size()).flows;
  const auto costs = prepared.arcs.cost_lookup();
  for (const WarmStart::Flow& flow : state.flows) {
    const double cost = costs->find(flow.demand, flow.supplier).value_or(kInfinity);
    double& price = state.prices[flow.supplier];
    price = std::max(price, prepared.moderate_unmet_cost - mirrored.prices[flow.demand] - cost);
  }
  return state;
}

}  // namespace

// With idle capacity at the cost P of unmet demand, both problems maximise the sum of (P - w) x.
InnerResult solve_mirrored(const PreparedProblem& prepared, const Device& device,
                           Monitor& monitor) {
  const auto back = [&](WarmStart state) { return from_mirror(prepared, std::move(state)); };
  InnerResult solved = solve_inner(mirror(prepared), nullptr, back, prepared, device, monitor);
  return {back(std::move(solved.state)), solved.stop};
}

std::optional<Start> mirrored_start(const PreparedProblem& prepared, const Device& device,
                                    const BlockList& blocks, Monitor& monitor) {
  const std::size_t needed = prepared.tuning.starts.min_suppliers_to_a_site;
  const bool wide = prepared.problem.supply.size() >= needed * blocks.sites.size() &&
                    prepared.suppliers_to_a_site() >= static_cast<double>(needed);
  if (!wide) return std::nullopt;
  const InnerResult solved = solve_mirrored(prepared, device, monitor);
  monitor.summary().border_rows = 0;  // Those were of other blocks.
  monitor.end_phase("sampling");
  return Start{"mirrored", warm_iterate(prepared, blocks.sites, solved.state, 0),
               prepared.moderate_unmet_cost, solved.stop};
}

}  // namespace bdd::transport
