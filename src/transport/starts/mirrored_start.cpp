#include "src/transport/starts/mirrored_start.hpp"

#include "bdd/solve.hpp"
#include "src/base/memory.hpp"

namespace bdd::transport {
namespace {

constexpr std::size_t kMinSuppliersToASite = 300;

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

}  // namespace

// With idle capacity at the cost P of unmet demand, both problems maximise the sum of (P - w) x.
std::optional<WarmStart> mirrored_start(const PreparedProblem& prepared, std::size_t sites) {
  const bool wide = prepared.problem.supply.size() >= kMinSuppliersToASite * sites &&
                    prepared.suppliers_to_a_site() >= kMinSuppliersToASite;
  if (!wide) return std::nullopt;
  const TransportResult solved = solve(mirror(prepared), prepared.inner_options());
  WarmStart start;
  for (const double price : solved.demand_prices)
    start.prices.push_back(solved.unmet_cost.value_or(0) - price);
  for (const Flow& flow : solved.flows)
    start.flows.push_back({flow.supplier, flow.demand, flow.amount});
  return start;
}

}  // namespace bdd::transport
