#include "src/planning/verify.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "src/model/options.hpp"
#include "src/planning/certificate.hpp"
#include "src/planning/obstacles.hpp"
#include "src/transport/claims.hpp"
#include "src/transport/starts/warm_start.hpp"
#include "src/transport/verify.hpp"

namespace bdd::planning {
namespace {

// The search only proposes the sites; their shortfall is then added up on the original model.
Obstacles obstacles_of(const RuledProblem& ruled, const TransportResult& result) {
  if (auto overdrawn = overdrawn_least_loads(ruled)) return {std::move(overdrawn), {}, 0, 0};
  return find_obstacles(ruled, transport::state_of(result.flows, {}), Limits()).value();
}

void check_obstacle(const RuledProblem& ruled, const TransportResult& result, Faults& faults) {
  if (result.objective || !result.flows.empty())
    return faults.add("an infeasible result has a plan");
  if (!result.shortage) return faults.add("no shortage is given as proof");
  const Obstacles found = obstacles_of(ruled, result);
  const bool must_serve = !result.unmet_cost && !result.serve_max;
  const std::optional<Obstacle>& actual =
      found.unfilled || !must_serve ? found.unfilled : found.unserved;
  if (!actual) return faults.add("there is a plan that keeps the rules");
  transport::expect("shortfall", result.shortage->shortfall, actual->shortage.shortfall, faults);
  if (found.unfilled.has_value() == result.shortage->unfilled_suppliers.empty())
    faults.add("the shortage is of the other kind");
  for (const ShortGroup& group : result.shortage->groups) {
    const std::set<std::uint32_t> sites(group.demand_sites.begin(), group.demand_sites.end());
    if (sites.empty() || *sites.rbegin() >= ruled.problem.demand.size())
      return faults.add("a short group lists an unknown site");
    const ShortGroup measured = measure_group(ruled, {sites.begin(), sites.end()});
    if (!(measured.demand > measured.capacity)) faults.add("a group given as short can be served");
    transport::expect("demand of a short group", group.demand, measured.demand, faults);
    transport::expect("capacity of a short group", group.capacity, measured.capacity, faults);
  }
}

void check_prices(const TransportProblem& problem, const TransportResult& result, Faults& faults) {
  for (std::size_t j = 0; j < problem.supply.size(); ++j) {
    if (!std::isfinite(result.supplier_prices[j]))
      faults.add(fmt::format("supplier '{}' has the price {}", problem.supply.id(j),
                             result.supplier_prices[j]));
  }
  std::vector<double> of_limits = result.group_prices;
  of_limits.push_back(result.budget_price.value_or(0));
  for (const double price : of_limits) {
    if (!(price >= 0 && price < kInfinity))
      faults.add(fmt::format("a limit has the price {}", price));
  }
  if (result.budget_price && !problem.rules.extra_budget)
    faults.add("the result is for a budget, and the problem has none");
}

void check_solution(const RuledProblem& ruled, const TransportResult& result, Faults& faults) {
  const TransportProblem& problem = ruled.problem;
  if (!transport::check_shape(problem, result, faults)) return;
  check_prices(problem, result, faults);
  const CheckedPlan plan = check_ruled_plan(ruled, result, faults);
  if (!faults.empty()) return;
  transport::expect("unmet demand", result.unmet, plan.totals.unmet, faults);
  std::vector<double> site_prices =
      cheapest_by_scan(ruled, {result.supplier_prices, result.group_prices});
  const transport::Bound bound = ruled_bound(ruled, result, site_prices);
  double scale = ruled.typical_cost;
  for (const double price : result.supplier_prices) scale = std::max(scale, -price);
  transport::check_site_prices(problem, result, site_prices, 1e-11 * scale, faults);
  transport::check_claims(result, plan.objective, bound, faults);
  if (!result.objective) return;
  for (const std::string& fault : plan.unfilled.list()) faults.add(fault);
  const auto least_unmet = [&] {
    const std::optional<Obstacle> unserved = obstacles_of(ruled, result).unserved;
    return unserved ? unserved->shortage.shortfall : 0;
  };
  transport::check_unmet(problem, result, plan.totals.unmet, least_unmet, faults);
}

}  // namespace

std::vector<std::string> find_faults(const TransportProblem& problem, const TransportResult& result,
                                     int threads) {
  if (!problem.rules.matter()) return transport::find_faults(problem, result, threads);
  const auto arcs = arcs_of(problem);
  const RuledProblem ruled(problem, *arcs, choose_kernels("auto"), thread_count(threads));
  Faults faults;
  (result.status == Status::infeasible ? check_obstacle : check_solution)(ruled, result, faults);
  return faults.list();
}

}  // namespace bdd::planning
