#include "src/network/max_flow.hpp"

#include <gtest/gtest.h>

#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

// By Hall's theorem: what a set of sites needs beyond all the capacity within its reach.
double shortfall_of(const TransportProblem& problem, const CostTable& arcs, unsigned sites) {
  double shortfall = 0;
  std::vector<double> capacity = problem.supply.amounts;
  for (std::uint32_t site = 0; site < problem.demand.size(); ++site) {
    if ((sites >> site) % 2 == 0) continue;
    shortfall += problem.demand.amounts[site];
    for (auto at = arcs.row_starts()[site]; at < arcs.row_starts()[site + 1]; ++at) {
      shortfall -= std::exchange(capacity[arcs.suppliers()[at]], 0);
    }
  }
  return shortfall;
}

TEST(MaxFlow, LeavesTheWorstShortfallOfAnySetAndFindsThatSet) {
  int short_problems = 0;
  for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    TransportProblem problem = clouds(1 + seed % 9, 1 + seed % 23, 0, 1.3, seed).problem;
    problem.radius = 30 + seed % 50;
    const CostTable table = brute_force_arcs(problem);
    if (seed % 2 == 1) problem.costs = table;
    double worst = 0;
    for (unsigned sites = 0; sites < 1U << problem.demand.size(); ++sites)
      worst = std::max(worst, shortfall_of(problem, table, sites));

    const auto arcs = arcs_of(problem);
    const ExactAmounts amounts(problem);
    MaxFlow flow(*arcs, amounts);
    // A poor first plan, which the search must undo.
    for (std::uint32_t site = 0; site < problem.demand.size() && seed % 3 == 0; ++site) {
      arcs->for_each_arc(site, [&](std::uint32_t j, double cost) {
        flow.add({site, j, cost, amounts.demand[site]});
      });
    }
    ASSERT_TRUE(flow.run(Limits()));
    ASSERT_EQ(amounts.to_double(flow.unmet()), worst) << seed;

    std::vector<Int128> needed = amounts.demand, free = amounts.capacity;
    Int128 unmet = amounts.total_demand;
    for (const ExactFlow& used : flow.flows()) {
      ASSERT_EQ(arcs->cost_lookup()->find(used.site, used.supplier), used.cost);
      ASSERT_TRUE((needed[used.site] -= used.units) >= 0 &&
                  (free[used.supplier] -= used.units) >= 0);
      unmet -= used.units;
    }
    ASSERT_TRUE(unmet == flow.unmet());
    unsigned cut = 0;
    for (std::uint32_t site = 0; site < problem.demand.size(); ++site)
      cut |= flow.is_short(site) ? 1U << site : 0;
    ASSERT_EQ(shortfall_of(problem, table, cut), worst) << seed;
    short_problems += worst > 0 ? 1 : 0;
  }
  EXPECT_GT(short_problems, 50);
  EXPECT_LT(short_problems, 350);
}

TEST(MaxFlow, GoesOnAfterALimit) {
  const TransportProblem problem = table_problem({1, 1}, {1, 1}, {{0, 0, 1}, {0, 1, 2}, {1, 0, 1}});
  const auto arcs = arcs_of(problem);
  const ExactAmounts amounts(problem);
  MaxFlow flow(*arcs, amounts);
  EXPECT_FALSE(flow.run(Limits(0)));
  EXPECT_EQ(amounts.to_double(flow.unmet()), 1);
  EXPECT_TRUE(flow.run(Limits()));
  EXPECT_TRUE(flow.unmet() == 0);
}

}  // namespace
}  // namespace bdd::test
