#include "src/transport/data_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace bdd::transport {
namespace {

std::optional<std::string> sites_out_of_reach(const TransportProblem& problem,
                                              const ArcSource& arcs,
                                              const TransportResult& result) {
  constexpr std::size_t kNamedSites = 5;
  std::vector<bool> served(problem.demand.size(), false);
  for (const auto& flow : result.flows) served[flow.demand] = true;
  std::unique_ptr<ReachIndex> reach;
  std::vector<std::string> first;
  std::size_t count = 0;
  double demand = 0;
  for (std::uint32_t site = 0; site < served.size(); ++site) {
    if (served[site] || problem.demand.amounts[site] == 0) continue;
    if (!reach) (reach = arcs.reach_index())->reset(std::vector<std::int32_t>(arcs.suppliers(), 0));
    if (reach->find(site, 0)) continue;
    if (++count <= kNamedSites) first.push_back(problem.demand.id(site));
    demand += problem.demand.amounts[site];
  }
  if (count == 0) return std::nullopt;
  const std::string advice =
      count < served.size() ? ""
      : problem.costs       ? "; check the ids, and the unit of any radius"
                            : "; check the unit of the radius, and the signs of the coordinates";
  return fmt::format(
      "{} of {} demand sites, with a demand of {:.10g}, {} no supplier in reach: '{}'{}{}", count,
      served.size(), demand, count == 1 ? "has" : "have", fmt::join(first, "', '"),
      count > kNamedSites ? " and others" : "", advice);
}

bool is_all_nines(double cost) {
  const double digits = std::round(std::log10(std::floor(cost) + 1));
  return digits >= 3 && std::floor(cost) + 1 == std::pow(10, digits);
}

// Routers and people write 9999 and the like where there is no route.
std::optional<std::string> placeholder_cost(const CostTable& costs, const TransportResult& result) {
  double highest = 0, next = 0, carried = 0;
  for (const auto& flow : result.flows) highest = std::max(highest, flow.cost);
  for (const auto& flow : result.flows) {
    if (flow.cost < highest) next = std::max(next, flow.cost);
    if (flow.cost == highest) carried += flow.amount;
  }
  const bool nines = is_all_nines(highest);
  const double ordinary = highest / (nines ? 1.5 : 10);
  if (highest < 999 || next > ordinary) return std::nullopt;
  std::ptrdiff_t repeats = 0;
  for (std::size_t site = 0; site < costs.demand_sites(); ++site) {
    const double* row = costs.costs() + costs.row_starts()[site];
    const auto [from, to] =
        std::equal_range(row, costs.costs() + costs.row_starts()[site + 1], highest);
    repeats += to - from;
    if (from != row) next = std::max(next, from[-1]);
  }
  if (next == 0 || next > ordinary || (repeats < 2 && !nines)) return std::nullopt;
  return fmt::format(
      "the cost {} stands on {} {} and carries a flow of {:.10g}, though the next lower one is {}; "
      "if it means "
      "that there is no route, --radius {} leaves it out",
      highest, repeats, repeats == 1 ? "arc" : "arcs", carried, next, next);
}

}  // namespace

std::vector<std::string> data_warnings(const TransportProblem& problem, const ArcSource& arcs,
                                       const TransportResult& result) {
  std::vector<std::string> warnings;
  if (auto warning = sites_out_of_reach(problem, arcs, result)) warnings.push_back(*warning);
  if (auto warning = problem.costs ? placeholder_cost(*problem.costs, result) : std::nullopt)
    warnings.push_back(*warning);
  return warnings;
}

}  // namespace bdd::transport
