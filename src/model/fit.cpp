#include "src/model/fit.hpp"

#include <algorithm>

#include "bdd/error.hpp"

namespace bdd {
namespace {

template <class Flows>
bool are_between_sites(const Flows& flows, const TransportProblem& problem) {
  return std::all_of(flows.begin(), flows.end(), [&](const auto& flow) {
    return flow.demand < problem.demand.size() && flow.supplier < problem.supply.size();
  });
}

// An infeasible result has no plan and no prices.
bool has_length(const std::vector<double>& list, std::size_t length, const Summary& result) {
  return list.size() == length || (list.empty() && result.status == Status::infeasible);
}

}  // namespace

void require_fit(const TransportProblem& problem, const TransportResult& result) {
  if (!are_between_sites(result.flows, problem)) {
    throw InputError("the result has a flow between sites that the problem does not have");
  }
  const std::size_t sites = problem.demand.size();
  bool fits = has_length(result.unmet_by_site, sites, result) &&
              has_length(result.demand_prices, sites, result) &&
              has_length(result.supplier_prices, problem.supply.size(), result);
  for (std::size_t k = 0; result.shortage && k < result.shortage->groups.size(); ++k) {
    for (const std::uint32_t site : result.shortage->groups[k].demand_sites)
      fits = fits && site < sites;
  }
  const std::size_t suppliers = problem.supply.size();
  fits = fits && has_length(result.added, problem.rules.extra.size(), result) &&
         has_length(result.group_prices, problem.rules.group_limits.size(), result);
  for (std::size_t k = 0; result.shortage && k < result.shortage->unfilled_suppliers.size(); ++k)
    fits = fits && result.shortage->unfilled_suppliers[k] < suppliers;
  if (!fits) throw InputError("the result is for another problem");
}

void require_fit(const LinearProgram& program, const LpResult& result) {
  const std::size_t variables = program.cost.size(), rows = program.row_lower.size();
  const std::size_t ray = result.status == Status::infeasible ? rows : variables;
  if (!has_length(result.values, variables, result) ||
      !has_length(result.reduced_costs, variables, result) ||
      !has_length(result.activities, rows, result) || !has_length(result.duals, rows, result) ||
      !(result.ray.empty() || result.ray.size() == ray)) {
    throw InputError("the result is for another program");
  }
}

void require_fit(const TransportProblem& problem, const WarmStart& state) {
  if (state.prices.size() > problem.supply.size() || !state.values.empty() ||
      !are_between_sites(state.flows, problem)) {
    throw InputError("the state is for another problem");
  }
}

void require_fit(const LinearProgram& program, const WarmStart& state) {
  if (state.prices.size() > program.row_lower.size() || state.values.size() > program.cost.size() ||
      !state.flows.empty()) {
    throw InputError("the state is for another program");
  }
}

}  // namespace bdd
