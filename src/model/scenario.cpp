#include "src/model/scenario.hpp"

#include <algorithm>

#include "bdd/error.hpp"
#include "src/model/numbers.hpp"

namespace bdd {

std::vector<Scenario> close_each(const TransportProblem& problem) {
  std::vector<Scenario> scenarios;
  scenarios.reserve(problem.supply.size());
  for (std::uint32_t j = 0; j < problem.supply.size(); ++j) {
    scenarios.push_back({problem.supply.id(j), {{Scenario::Change::Kind::capacity, 0, j}}});
  }
  return scenarios;
}

void apply(const Scenario& scenario, const TransportProblem& base, TransportProblem& changed) {
  using Kind = Scenario::Change::Kind;
  changed.demand.amounts = base.demand.amounts;
  changed.supply.amounts = base.supply.amounts;
  changed.rules.least_loads = base.rules.least_loads;
  changed.rules.extra = base.rules.extra;
  changed.radius = base.radius;
  changed.unmet_cost = base.unmet_cost;
  for (const auto& [kind, value, site] : scenario.changes) {
    std::vector<double>& amounts =
        (kind == Kind::demand || kind == Kind::demand_scale ? changed.demand : changed.supply)
            .amounts;
    if (kind == Kind::radius) {
      changed.radius = value;
    } else if (kind == Kind::unmet_cost) {
      changed.unmet_cost = value;
    } else if (kind == Kind::demand_scale || kind == Kind::capacity_scale) {
      for (double& amount : amounts) amount *= value;
    } else if (site < amounts.size()) {
      amounts[site] = value;
      for (std::vector<double>* own : {&changed.rules.least_loads, &changed.rules.extra}) {
        if (kind == Kind::capacity && value == 0 && !own->empty()) (*own)[site] = 0;
      }
    } else {
      throw InputError("a change names a site that the problem does not have");
    }
  }
  // The rest is as valid as the base, and would take long to check for each scenario.
  const auto faulty = [](const std::vector<double>& amounts) {
    return std::any_of(amounts.begin(), amounts.end(),
                       [](double amount) { return amount_fault(amount) != nullptr; });
  };
  if (faulty(changed.demand.amounts) || faulty(changed.supply.amounts) ||
      faulty({changed.unmet_cost.value_or(0)}) || !(changed.radius.value_or(0) >= 0))
    validate(changed);
}

bool changes(const Scenario& scenario, Scenario::Change::Kind kind) {
  return std::any_of(scenario.changes.begin(), scenario.changes.end(),
                     [&](const Scenario::Change& change) { return change.kind == kind; });
}

}  // namespace bdd
