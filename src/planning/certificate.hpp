// The float64 checks on the original model that stand behind a result with rules.
#pragma once

#include "src/planning/group_pricing.hpp"
#include "src/transport/certificate.hpp"

namespace bdd::planning {

struct CheckedPlan {
  transport::PlanTotals totals;
  double objective = 0;
  Faults unfilled;  // The least loads that it misses, which a plan that was cut short may.
};

// Checks the result's flows, unmet demand and added capacity against every row and upper limit.
CheckedPlan check_ruled_plan(const RuledProblem& ruled, const TransportResult& result,
                             Faults& faults);

// By site, the least cost plus price among its pairs without a limit; infinite if there is none.
std::vector<double> cheapest_by_pricing(const RuledProblem& ruled, const Prices& prices);
// The same in plain code, which visits every arc.
std::vector<double> cheapest_by_scan(const RuledProblem& ruled, const Prices& prices);

// The bound at the result's prices, which is valid if those of the group limits and the budget are
// not negative. It turns `cheapest` into the sites' prices: what their last unit pays.
transport::Bound ruled_bound(const RuledProblem& ruled, const TransportResult& result,
                             std::vector<double>& cheapest);

}  // namespace bdd::planning
