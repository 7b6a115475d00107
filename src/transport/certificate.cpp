#include "src/transport/certificate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "src/arcs/arc_source.hpp"
#include "src/base/disjoint_sets.hpp"
#include "src/base/sum.hpp"

namespace bdd::transport {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
// Amounts below this part of the total demand are too small for the solver's unit.
constexpr double kResolution = 1e-26;
// Another machine's sine and cosine may move a place on Earth by about this many miles.
constexpr double kPlaceRounding = 1e-10;

}  // namespace

PlanTotals check_plan(const TransportProblem& problem, const ArcSource& arcs,
                      const std::vector<Flow>& flows, const std::vector<double>& unmet_by_site,
                      Faults& faults, const std::vector<double>& added) {
  const bool on_sphere = !problem.costs && problem.geometry == Geometry::spherical;
  std::vector<Sum> served(problem.demand.size()), used(problem.supply.size());
  Sum travel_cost;
  const auto costs = arcs.cost_lookup();
  for (const Flow& flow : flows) {
    if (flow.demand >= served.size() || flow.supplier >= used.size()) {
      faults.add("a flow joins sites that the problem does not have");
      continue;
    }
    const auto fault = [&](const std::string& cause) {
      faults.add(fmt::format("the flow from '{}' to '{}' {}", problem.supply.id(flow.supplier),
                             problem.demand.id(flow.demand), cause));
    };
    const std::optional<double> cost = costs->find(flow.demand, flow.supplier);
    if (!cost) {
      fault("is not on an arc");
    } else if (!(std::abs(flow.cost - *cost) <= 1e-12 * *cost + (on_sphere ? kPlaceRounding : 0))) {
      fault(fmt::format("has the cost {}, but the arc costs {}", flow.cost, *cost));
    }
    if (!(flow.amount >= 0)) fault(fmt::format("is {}", flow.amount));
    served[flow.demand] += flow.amount;
    used[flow.supplier] += flow.amount;
    travel_cost += flow.amount * cost.value_or(0);
  }

  const double resolution = kResolution * sum_of(problem.demand.amounts);
  for (std::size_t site = 0; site < served.size(); ++site) {
    const double demand = problem.demand.amounts[site], unmet = unmet_by_site[site];
    const double error = std::abs(served[site].value() + unmet - demand);
    if (!(unmet >= 0 && error <= kTolerance * demand + resolution)) {
      faults.add(fmt::format("demand site '{}' needs {}, but {} is served and {} unmet",
                             problem.demand.id(site), demand, served[site].value(), unmet));
    }
  }
  PlanTotals totals{travel_cost.value(), sum_of(unmet_by_site), {}};
  for (std::size_t j = 0; j < used.size(); ++j) {
    const double capacity = problem.supply.amounts[j] + (added.empty() ? 0 : added[j]);
    if (!(totals.used.emplace_back(used[j].value()) <= capacity * (1 + kTolerance))) {
      faults.add(fmt::format("supplier '{}' gives {}, over its capacity of {}",
                             problem.supply.id(j), used[j].value(), capacity));
    }
  }
  return totals;
}

double unmet_price_of(const TransportResult& result) {
  return result.serve_max ? result.unmet_price.value_or(0) : result.unmet_cost.value_or(kInfinity);
}

double objective_of(const TransportResult& result, const PlanTotals& totals) {
  return totals.travel_cost + result.unmet_cost.value_or(0) * totals.unmet;
}

Bound bound_of(const TransportProblem& problem, const TransportResult& result) {
  Sum value;
  double magnitude = 0;
  const auto add = [&](double amount, double price) {
    if (amount == 0) return;  // The price may be infinite.
    value += amount * price;
    magnitude += std::abs(amount * price);
  };
  // A demand too small for the solver's unit is in no plan, so it must be in no bound either.
  const double resolution = kResolution * sum_of(problem.demand.amounts);
  std::vector<double> planned = result.unmet_by_site;
  for (const Flow& flow : result.flows) planned[flow.demand] += flow.amount;
  for (std::size_t site = 0; site < problem.demand.size(); ++site) {
    if (planned[site] == 0 && problem.demand.amounts[site] <= resolution) continue;
    add(problem.demand.amounts[site], result.demand_prices[site]);
  }
  for (std::size_t j = 0; j < problem.supply.size(); ++j) {
    add(-problem.supply.amounts[j], result.supplier_prices[j]);
  }
  // Serving the most is the constraint that no more than this goes unmet; here it is dualized.
  if (result.serve_max) add(-result.unmet.value_or(0), unmet_price_of(result));
  return {std::max(value.value(), 0.0), 8 * kEpsilon * magnitude};  // No cost is negative.
}

bool closes_gap(double objective, const Bound& bound, double gap) {
  // Rounding excuses only so much, or huge prices would excuse any plan.
  constexpr double kMaxExcused = 1e-6;
  return objective - bound.value <=
         gap * objective + std::min(bound.rounding, kMaxExcused * objective) + kUnderflow;
}

Shortage measure_shortage(const TransportProblem& problem, const ArcSource& arcs,
                          const std::vector<std::uint32_t>& sites) {
  constexpr std::uint32_t kUnreached = ~std::uint32_t{0};
  DisjointSets parts(sites.size());
  std::vector<std::uint32_t> reached_by(problem.supply.size(), kUnreached);
  for (std::uint32_t k = 0; k < sites.size(); ++k) {
    std::uint32_t joined = k;
    arcs.for_each_arc(sites[k], [&](std::uint32_t j, double) {
      if (reached_by[j] == kUnreached) reached_by[j] = k;
      if (reached_by[j] == joined || problem.supply.amounts[j] == 0) return;
      joined = reached_by[j];
      parts.unite(k, joined);
    });
  }
  std::vector<ShortGroup> groups(sites.size());
  std::vector<Sum> demand(sites.size()), capacity(sites.size());
  for (std::uint32_t k = 0; k < sites.size(); ++k) {
    groups[parts.find(k)].demand_sites.push_back(sites[k]);
    demand[parts.find(k)] += problem.demand.amounts[sites[k]];
  }
  for (std::size_t j = 0; j < reached_by.size(); ++j) {
    if (reached_by[j] == kUnreached || problem.supply.amounts[j] == 0) continue;
    ++groups[parts.find(reached_by[j])].suppliers;
    capacity[parts.find(reached_by[j])] += problem.supply.amounts[j];
  }

  Shortage shortage;
  Sum shortfall;
  for (std::size_t k = 0; k < groups.size(); ++k) {
    groups[k].demand = demand[k].value();
    groups[k].capacity = capacity[k].value();
    if (groups[k].demand * (1 - 4 * kEpsilon) <= groups[k].capacity) continue;
    shortfall += groups[k].demand;
    shortfall += -groups[k].capacity;
    shortage.groups.push_back(std::move(groups[k]));
  }
  shortage.shortfall = shortfall.value();
  std::stable_sort(shortage.groups.begin(), shortage.groups.end(),
                   [](auto& a, auto& b) { return a.demand - a.capacity > b.demand - b.capacity; });
  return shortage;
}

}  // namespace bdd::transport
