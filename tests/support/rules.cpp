#include "tests/support/rules.hpp"

#include <cmath>

#include "bench/lemon_rules.hpp"
#include "src/base/random.hpp"
#include "src/base/sum.hpp"
#include "tests/support/files.hpp"

namespace bdd::test {
namespace {

std::optional<double> lemon_optimum(const Drawn& drawn, const TransportProblem& problem,
                                    const CostTable& table) {
  peer::LemonRules network(problem, table, {drawn.amount_scale, drawn.cost_scale});
  return network.run() ? std::optional(network.objective()) : std::nullopt;
}

double highest_cost(const CostTable& table) {
  return table.arcs() > 0 ? *std::max_element(table.costs(), table.costs() + table.arcs()) : 0;
}

}  // namespace

Drawn draw_ruled_problem(std::uint64_t seed, std::uint64_t most_sites) {
  Drawn drawn = draw_problem(seed, most_sites);
  Random random(~seed);
  const TransportProblem& problem = drawn.problem;
  Rules& rules = drawn.problem.rules;
  const auto sites = static_cast<std::uint32_t>(problem.demand.size()),
             suppliers = static_cast<std::uint32_t>(problem.supply.size());
  if (sites == 0 || suppliers == 0) return drawn;
  const double total = sum_of(problem.demand.amounts), share = total / suppliers;
  const auto amount = [&](double most) {
    return std::round(random.between(0, most) * drawn.amount_scale) / drawn.amount_scale;
  };
  const auto one_in = [&](std::uint64_t count) { return random.below(count) == 0; };
  const bool least = one_in(2), extra = one_in(2), groups = one_in(2),
             pairs = one_in(2) || !(least || extra || groups);
  const double highest = highest_cost(list_arcs(problem, 1));
  const double strictness = random.between(0, 1.2);
  for (std::uint32_t j = 0; j < suppliers; ++j) {
    const double capacity = problem.supply.amounts[j];
    if (least)
      rules.least_loads.push_back(one_in(2) ? 0
                                  : one_in(40) && capacity < total
                                      ? capacity
                                      : amount(strictness * std::min(share, capacity)));
    if (extra) {
      rules.extra.push_back(one_in(3) ? 0 : amount(2 * share));
      rules.extra_costs.push_back(std::round(random.between(0, highest) * drawn.cost_scale) /
                                  drawn.cost_scale);
    }
    for (const char* group : {"a", "b"}) {
      if (groups && sites > 1 && !one_in(3))
        rules.group_limits.push_back({j, group, one_in(8) ? 0 : amount(1.5 * share)});
    }
    for (std::uint32_t site = 0; pairs && site < sites; ++site) {
      if (one_in(1 + seed % 9))
        rules.pair_limits.push_back(
            {site, j, one_in(3) ? 0 : amount(problem.demand.amounts[site])});
    }
  }
  if (extra && one_in(2)) rules.extra_budget = amount(total / 3);
  for (std::uint32_t site = 0; groups && site < sites; ++site)
    rules.groups.emplace_back(1, "abc"[site < 2 ? site : random.below(3)]);
  return drawn;
}

void expect_lemons_ruled_answer(const Drawn& drawn, const TransportResult& result) {
  EXPECT_THAT(verify(drawn.problem, result, 1), testing::IsEmpty());
  TransportProblem problem = drawn.problem;
  const CostTable table = list_arcs(problem, 1);
  // No path has more arcs than there are sites, so at this cost as much as possible is served.
  const double highest = std::ceil(highest_cost(table) * drawn.cost_scale + 1) / drawn.cost_scale;
  if (result.serve_max)
    problem.unmet_cost = highest * static_cast<double>(problem.demand.size() + 2);
  const std::optional<double> optimum = lemon_optimum(drawn, problem, table);
  ASSERT_EQ(result.status, optimum ? Status::optimal : Status::infeasible) << result.message;
  if (!optimum) return;
  const double penalty = result.serve_max ? problem.unmet_cost.value() * result.unmet.value() : 0;
  // LEMON rounds distances to its grid.
  const double rounding = problem.costs ? 0 : sum_of(problem.demand.amounts) / drawn.cost_scale;
  EXPECT_NEAR(result.objective.value() + penalty, *optimum, 1e-9 * *optimum + rounding);
}

}  // namespace bdd::test
