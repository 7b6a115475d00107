#include <algorithm>

#include "src/base/memory.hpp"
#include "src/transport/starts/starts.hpp"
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

WarmStart to_mirror(const PreparedProblem& prepared, const BlockList& blocks,
                    const WarmStart& given) {
  const Iterate point = warm_iterate(prepared, blocks, given, 1);
  WarmStart mirrored = state_of(point.arcs, point.site_prices);
  for (double& price : mirrored.prices) price = prepared.first_unmet_cost - price;
  for (WarmStart::Flow& flow : mirrored.flows) std::swap(flow.demand, flow.supplier);
  return mirrored;
}

// A supplier's price is what its flows gain over leaving it idle.
WarmStart from_mirror(const PreparedProblem& prepared, WarmStart mirrored) {
  WarmStart state{
      std::vector<double>(prepared.open_capacity.size(), 0), std::move(mirrored.flows), {}};
  for (WarmStart::Flow& flow : state.flows) std::swap(flow.demand, flow.supplier);
  std::sort(state.flows.begin(), state.flows.end(), [](const auto& a, const auto& b) {
    return std::pair(a.demand, a.supplier) < std::pair(b.demand, b.supplier);
  });
  const auto costs = prepared.arcs.cost_lookup();
  for (const WarmStart::Flow& flow : state.flows) {
    const double cost = costs->find(flow.demand, flow.supplier).value_or(kInfinity);
    double& price = state.prices[flow.supplier];
    price = std::max(price, prepared.first_unmet_cost - mirrored.prices[flow.demand] - cost);
  }
  return state;
}

}  // namespace

// With idle capacity at the cost P of unmet demand, both problems maximise the sum of (P - w) x.
std::optional<Start> mirrored_start(const PreparedProblem& prepared, const BlockList& blocks,
                                    Monitor& monitor) {
  const std::size_t needed = prepared.tuning.starts.min_suppliers_to_a_site;
  const bool wide = prepared.problem.supply.size() >= needed * blocks.sites.size() &&
                    prepared.suppliers_to_a_site() >= static_cast<double>(needed);
  if (!wide) return std::nullopt;
  const WarmStart* given = prepared.options.warm_start;
  const WarmStart from = given != nullptr ? to_mirror(prepared, blocks, *given) : WarmStart();
  const TransportResult solved = solve_inner(
      mirror(prepared), given != nullptr ? &from : nullptr,
      [&](WarmStart state) { return from_mirror(prepared, std::move(state)); }, prepared, monitor);
  Start start{{}, 0, true, stop_of(solved)};
  for (const double price : solved.demand_prices)
    start.point.prices.push_back(solved.unmet_cost.value_or(0) - price);
  for (const Flow& flow : solved.flows)
    start.point.flows.push_back({flow.supplier, flow.demand, flow.amount});
  return start;
}

}  // namespace bdd::transport
