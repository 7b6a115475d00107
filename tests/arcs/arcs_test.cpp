#include "src/arcs/arc_sampling.hpp"

#include <algorithm>

#include "src/arcs/arc_source.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TEST(Arcsine, IsWithinAFewLastBitsOfTheLibrarys) {
  for (int k = 0; k <= 10'000; ++k) {
    const double sine = k / 1e4;
    ASSERT_NEAR(arcsine(sine), std::asin(sine), 1e-15 * sine) << sine;
  }
}

// A map with rows of very different lengths, from its places or from a table with a radius.
class BothSources : public testing::TestWithParam<bool> {
 protected:
  BothSources() {
    problem_.radius = 1e4;
    if (GetParam()) problem_.costs = brute_force_arcs(problem_);
    problem_.radius = 60;
  }

  // By supplier, and infinite for no arc.
  std::vector<double> costs_of(const ArcSource& arcs, std::uint32_t site) const {
    std::vector<double> costs(problem_.supply.size(), kInfinity);
    arcs.for_each_arc(site, [&](std::uint32_t j, double cost) { costs[j] = cost; });
    return costs;
  }

  TransportProblem problem_ = georgia(600, 900);
};

TEST_P(BothSources, SampleToSortedRowsOfTheirOwnArcs) {
  const auto arcs = arcs_of(problem_);
  const CostTable part = sample_arcs(*arcs, 4, 2);
  const CostTable again = sample_arcs(*arcs, 4, 1);
  EXPECT_TRUE(std::equal(part.suppliers(), part.suppliers() + part.arcs(), again.suppliers(),
                         again.suppliers() + again.arcs()));
  for (std::uint32_t site = 0; site < problem_.demand.size(); ++site) {
    std::vector<double> costs = costs_of(*arcs, site);
    for (auto at = part.row_starts()[site]; at < part.row_starts()[site + 1]; ++at) {
      ASSERT_EQ(std::exchange(costs[part.suppliers()[at]], kInfinity), part.costs()[at]);
      ASSERT_TRUE(at == part.row_starts()[site] || part.costs()[at - 1] <= part.costs()[at]);
    }
  }
  const auto all = static_cast<double>(describe(problem_).arcs);
  EXPECT_NEAR(static_cast<double>(part.arcs()) / all, 0.27, 0.04);
}

TEST_P(BothSources, GiveTheCostOfEveryPair) {
  const auto arcs = arcs_of(problem_);
  const auto lookup = arcs->cost_lookup();
  for (std::uint32_t site = 0; site < problem_.demand.size(); site += 7) {
    const std::vector<double> costs = costs_of(*arcs, site);
    for (std::uint32_t j = 0; j < costs.size(); ++j)
      ASSERT_EQ(lookup->find(site, j).value_or(kInfinity), costs[j]) << site << " " << j;
  }
}

INSTANTIATE_TEST_SUITE_P(Stored, BothSources, testing::Bool());

TEST(CostLookup, IsNotMisledByAnEarlierRow) {
  const TransportProblem problem = table_problem({1, 1}, {1, 1}, {{0, 0, 3}, {1, 1, 4}});
  const auto arcs = arcs_of(problem);
  const auto lookup = arcs->cost_lookup();
  for (int again = 0; again < 100; ++again) ASSERT_EQ(lookup->find(0, 0), 3);
  for (int again = 0; again < 100; ++again) ASSERT_EQ(lookup->find(1, 0), std::nullopt);
}

}  // namespace
}  // namespace bdd::test
