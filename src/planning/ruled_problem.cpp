#include "src/planning/ruled_problem.hpp"

#include <algorithm>

#include "src/network/spanning_tree.hpp"

namespace bdd::planning {
namespace {

// The rules' amounts follow the capacities, so that one unit suits them all.
TransportProblem all_amounts(const TransportProblem& problem) {
  TransportProblem all;
  all.demand.amounts = problem.demand.amounts;
  std::vector<double>& list = all.supply.amounts = problem.supply.amounts;
  const std::size_t suppliers = list.size();
  for (std::size_t j = 0; j < suppliers; ++j) list.push_back(SupplierTerms(problem, j).least);
  for (std::size_t j = 0; j < suppliers; ++j) list.push_back(SupplierTerms(problem, j).extra);
  for (const auto& limit : problem.rules.group_limits) list.push_back(limit.limit);
  for (const auto& limit : problem.rules.pair_limits) list.push_back(limit.limit);
  list.push_back(problem.rules.extra_budget.value_or(kLargestNumber));
  return all;
}

}  // namespace

RuledProblem::RuledProblem(const TransportProblem& problem, const ArcSource& arcs,
                           const cpu::SimdKernels& kernels, int threads,
                           const std::vector<std::uint32_t>& order, const Tuning& tuning)
    : problem(problem),
      arcs(arcs),
      kernels(kernels),
      threads(threads),
      tuning(tuning),
      typical_cost(arcs.typical_cost()),
      index(problem),
      sites_of_group(index.groups),
      amounts(all_amounts(problem)) {
  std::vector<bool> listed(problem.demand.size(), false);
  for (const std::uint32_t site : order) {
    listed[site] = true;
    sites_of_group[index.group_of(site)].push_back(site);
  }
  for (std::uint32_t site = 0; site < listed.size(); ++site) {
    if (!listed[site]) sites_of_group[index.group_of(site)].push_back(site);
  }

  const std::size_t suppliers = problem.supply.size();
  const Int128* next = amounts.capacity.data() + suppliers;
  const auto take = [&](std::vector<Int128>& list, std::size_t count) {
    list.assign(next, next + count);
    next += count;
  };
  take(least, suppliers);
  take(extra, suppliers);
  take(group_limits, problem.rules.group_limits.size());
  take(pair_limits, problem.rules.pair_limits.size());
  budget = *next;
  amounts.capacity.resize(suppliers);
  // Rounded amounts that should balance must not miss by a crumb, in either direction.
  constexpr int kDemandBits = 46, kLeastBits = 42;
  if (amounts.shaved()) amounts.shave_demands(kDemandBits);
  for (std::size_t j = 0; j < suppliers; ++j) {
    if (amounts.shaved()) least[j] -= least[j] >> kLeastBits;
    forced.push_back(std::max<Int128>(least[j] - amounts.capacity[j], 0));
    amounts.capacity[j] += forced[j];
    extra[j] -= forced[j];
    budget -= forced[j];
  }
  if (!problem.rules.extra_budget) budget = 2 * amounts.total_demand;
}

Int128 RuledProblem::pair_limit(std::uint32_t site, std::uint32_t supplier) const {
  const std::uint32_t position = index.pairs.find(site, supplier);
  return position == RuleIndex::kNone ? SpanningTree::kUnlimited : pair_limits[position];
}

}  // namespace bdd::planning
