#include "src/transport/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/base/sum.hpp"
#include "src/model/numbers.hpp"

namespace bdd::transport {

bool agree(double claimed, double actual, double slack) {
  return claimed == actual || (std::isfinite(actual) &&
                               std::abs(claimed - actual) <= kTolerance * std::abs(actual) + slack);
}

void expect(const char* what, std::optional<double> claimed, double actual, Faults& faults,
            double slack) {
  if (claimed && !agree(*claimed, actual, slack))
    faults.add(fmt::format("the {} is given as {}, but it is {}", what, *claimed, actual));
}

bool check_shape(const TransportProblem& problem, const TransportResult& result, Faults& faults) {
  if (result.unmet_by_site.size() != problem.demand.size() ||
      result.demand_prices.size() != problem.demand.size() ||
      result.supplier_prices.size() != problem.supply.size() ||
      result.added.size() != problem.rules.extra.size() ||
      result.group_prices.size() != problem.rules.group_limits.size()) {
    faults.add("the result does not have the problem's sites");
  } else if (amount_fault(result.unmet_cost.value_or(0)) || !(unmet_price_of(result) >= 0) ||
             (result.unmet_cost && result.serve_max) || !result.unmet) {
    faults.add("the terms for unmet demand are not valid");
  }
  return faults.empty();
}

void check_site_prices(const TransportProblem& problem, const TransportResult& result,
                       const std::vector<double>& actual, double slack, Faults& faults) {
  for (std::size_t site = 0; site < actual.size(); ++site) {
    if (agree(result.demand_prices[site], actual[site], slack)) continue;
    faults.add(
        fmt::format("demand site '{}' has the price {}, but its cheapest way to be served costs {}",
                    problem.demand.id(site), result.demand_prices[site], actual[site]));
  }
}

void check_claims(const TransportResult& result, double objective, const Bound& bound,
                  Faults& faults) {
  // A plan within the rows' tolerance can cost less than the bound, which is then given as that.
  expect("bound", result.bound, std::min(bound.value, result.objective.value_or(kInfinity)), faults,
         bound.rounding);
  if (!result.objective) {
    const bool solved = result.status == Status::optimal || result.status == Status::gap_reached;
    if (solved || result.gap) faults.add("the objective is missing");
    return;
  }
  expect("objective", result.objective, objective, faults);
  expect("gap", result.gap, relative_gap(objective, bound.value), faults, kTolerance);
  if (result.status == Status::optimal && !closes_gap(objective, bound)) {
    faults.add(fmt::format("the plan is not proved optimal: it costs {}, and the bound is {}",
                           objective, bound.value));
  } else if (result.status == Status::gap_reached &&
             !closes_gap(result.reference_objective.value_or(objective), bound,
                         result.target_gap.value_or(0) + 2 * kTolerance)) {
    faults.add("the gap that was asked for is not reached");
  }
}

void check_unmet(const TransportProblem& problem, const TransportResult& result, double unmet,
                 const std::function<double()>& least_unmet, Faults& faults) {
  if (result.unmet_cost || unmet == 0) return;
  const double least = result.serve_max ? least_unmet() : 0;
  const double rounding = result.serve_max ? 1e-15 * sum_of(problem.demand.amounts) : 0;
  if (unmet > least * (1 + kTolerance) + rounding)
    faults.add(fmt::format("the plan leaves {} unmet, where at most {} may be", unmet, least));
}

}  // namespace bdd::transport
