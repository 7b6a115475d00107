#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "src/base/sum.hpp"
#include "src/model/rules.hpp"

namespace bdd {

// Empty where the result has no such list, or the value does not exist.
inline std::optional<double> entry(const std::vector<double>& values, std::size_t index) {
  if (index >= values.size() || std::isinf(values[index])) return std::nullopt;
  return values[index];
}

// The columns of the result tables that follow from the flows.
class FlowTotals {
 public:
  FlowTotals(const TransportProblem& problem, const std::vector<Flow>& flows)
      : served_(problem.demand.size()), cost_(served_.size()), used_(problem.supply.size()) {
    for (const Flow& flow : flows) {
      served_.at(flow.demand) += flow.amount;
      cost_.at(flow.demand) += flow.amount * flow.cost;
      used_.at(flow.supplier) += flow.amount;
    }
  }

  double served(std::size_t site) const { return served_[site].value(); }
  double used(std::size_t supplier) const { return used_[supplier].value(); }
  std::optional<double> mean_cost(std::size_t site) const {
    return served(site) > 0 ? std::optional(cost_[site].value() / served(site)) : std::nullopt;
  }

 private:
  std::vector<Sum> served_, cost_, used_;
};

// By group limit: what its supplier takes of its group.
inline std::vector<double> group_loads(const TransportProblem& problem,
                                       const std::vector<Flow>& flows) {
  const RuleIndex index(problem);
  std::vector<double> loads(problem.rules.group_limits.size(), 0);
  for (const Flow& flow : flows) {
    if (const auto limit = index.group_limit(flow.demand, flow.supplier); limit != RuleIndex::kNone)
      loads[limit] += flow.amount;
  }
  return loads;
}

}  // namespace bdd
