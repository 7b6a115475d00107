#include "src/planning/best_so_far.hpp"

#include <cmath>

#include "bdd/error.hpp"
#include "src/planning/certificate.hpp"

namespace bdd::planning {
namespace {

// Returns the suppliers' loads.
std::vector<Int128> cut_down(const RuledProblem& ruled, std::vector<ExactFlow>& flows) {
  std::vector<Int128> needs = ruled.amounts.demand, group_room = ruled.group_limits,
                      loads(ruled.least.size(), 0);
  Int128 budget = ruled.budget;
  for (auto& [site, j, cost, units] : flows) {
    const Int128 own = std::max<Int128>(ruled.amounts.capacity[j] - loads[j], 0);
    const Int128 most =
        std::min(ruled.amounts.capacity[j] + ruled.extra[j] - loads[j], own + budget);
    units = std::min({units, needs[site], most, ruled.pair_limit(site, j)});
    if (const auto limit = ruled.index.group_limit(site, j); limit != RuleIndex::kNone)
      group_room[limit] -= units = std::min(units, group_room[limit]);
    needs[site] -= units;
    loads[j] += units;
    budget -= std::max<Int128>(units - own, 0);
  }
  return loads;
}

}  // namespace

void BestSoFar::consider_plan(std::vector<ExactFlow> flows, Int128 least_unmet) {
  const TransportProblem& problem = ruled_.problem;
  const std::vector<Int128> loads = cut_down(ruled_, flows);
  Plan plan = make_plan(flows, ruled_.amounts, ruled_.threads);
  TransportResult tried;
  tried.unmet_cost = result_.unmet_cost;
  tried.flows = std::move(plan.flows);
  tried.unmet_by_site = std::move(plan.unmet);
  Int128 unmet = ruled_.amounts.total_demand;
  for (std::size_t j = 0; j < loads.size(); ++j) {
    unmet -= loads[j];
    if (problem.rules.extra.empty()) continue;
    const Int128 added =
        std::max<Int128>(loads[j] - ruled_.amounts.capacity[j], 0) + ruled_.forced[j];
    tried.added.push_back(ruled_.amounts.to_double(added));
  }
  Faults faults;
  const CheckedPlan checked = check_ruled_plan(ruled_, tried, faults);
  if (!faults.empty()) throw Error("internal error: " + faults.list().front());
  const bool feasible = checked.unfilled.empty() && (result_.unmet_cost || unmet <= least_unmet);
  if (result_.objective && !(feasible && checked.objective < *result_.objective)) return;
  // Under `serve_max`, the bound counts the plan's unmet demand.
  if (result_.serve_max && result_.unmet != checked.totals.unmet) result_.bound.reset();
  result_.flows = std::move(tried.flows);
  result_.unmet_by_site = std::move(tried.unmet_by_site);
  result_.added = std::move(tried.added);
  result_.unmet = checked.totals.unmet;
  if (feasible) result_.objective = checked.objective;
}

void BestSoFar::consider_prices(Prices prices, double budget_price, double unmet_price) {
  TransportResult tried;
  tried.unmet_cost = result_.unmet_cost;
  tried.serve_max = result_.serve_max;
  tried.unmet = result_.unmet;
  if (result_.serve_max) tried.unmet_price = unmet_price;
  if (ruled_.problem.rules.extra_budget) tried.budget_price = std::max(budget_price, 0.0);
  std::vector<double> cheapest = cheapest_by_pricing(ruled_, prices);
  tried.supplier_prices = std::move(prices.suppliers);
  tried.group_prices = std::move(prices.group_limits);
  const transport::Bound bound = ruled_bound(ruled_, tried, cheapest);
  if (result_.bound && !(bound.value >= *result_.bound)) return;
  result_.bound = std::isfinite(bound.value) ? std::optional(bound.value) : std::nullopt;
  rounding_ = bound.rounding;
  result_.unmet_price = tried.unmet_price;
  result_.budget_price = tried.budget_price;
  result_.supplier_prices = std::move(tried.supplier_prices);
  result_.group_prices = std::move(tried.group_prices);
  result_.demand_prices = std::move(cheapest);
}

bool BestSoFar::conclude() {
  if (!result_.objective || !result_.bound) return false;
  const transport::Bound bound{*result_.bound, rounding_};
  // Above the objective, the bound differs from it only by rounding.
  result_.bound = std::min(bound.value, *result_.objective);
  result_.gap = relative_gap(*result_.objective, bound.value);
  return transport::closes_gap(*result_.objective, bound);
}

}  // namespace bdd::planning
