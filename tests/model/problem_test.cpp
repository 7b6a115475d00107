#include <map>

#include "src/arcs/arc_source.hpp"
#include "src/base/random.hpp"
#include "src/base/sum.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Arcs, TheSpatialIndexAgreesWithHaversineAllOverTheGlobe) {
  Random random(3);
  TransportProblem problem;
  problem.geometry = Geometry::spherical;
  for (Sites* sites : {&problem.demand, &problem.supply}) {
    sites->places = {{180, 10}, {-179.9, 10}, {0, 90}, {120, 89.9}, {359, -45}};
    while (sites->places.size() < 300) {
      sites->places.push_back({random.between(-180, 180), random.between(-90, 90)});
    }
    sites->amounts.assign(300, 1);
  }
  for (const double radius : {0.0, 20.0, 240.0, 3000.0, 12000.0}) {
    problem.radius = radius;
    const CostTable expected = brute_force_arcs(problem);
    ASSERT_EQ(list_arcs(problem).arcs(), expected.arcs()) << radius;
    const auto arcs = arcs_of(problem);
    for (std::uint32_t site = 0; site < 300; ++site) {
      for (auto at = expected.row_starts()[site]; at < expected.row_starts()[site + 1]; ++at) {
        ASSERT_NEAR(arcs->cost_lookup()->find(site, expected.suppliers()[at]).value(),
                    expected.costs()[at], 1e-10);
      }
    }
  }
}

TEST(Arcs, APairAtExactlyTheRadiusIsAnArc) {
  TransportProblem problem;
  problem.geometry = Geometry::planar;
  problem.demand = {{2, 7}, {}, {{0, 0}, {50, 50}}, {}};
  problem.supply = {{5, 5}, {}, {{3, 4}, {3, 4.001}}, {}};
  problem.radius = 5;
  const ProblemFacts facts = describe(problem);
  EXPECT_EQ(facts.arcs, 1U);
  EXPECT_THAT(facts.unreachable_demand_sites, ElementsAre(1));
  EXPECT_THAT(facts.unreachable_supply_sites, ElementsAre(1));
  EXPECT_EQ(facts.unreachable_demand, 7);
  problem.unmet_cost = 100;
  EXPECT_EQ(solve(problem).objective, 710);
}

TEST(CostTable, RefusesBadArcsByName) {
  const auto error = [](const std::vector<Arc>& arcs) {
    return error_of([&] { return CostTable(2, 2, arcs); });
  };
  EXPECT_THAT(error({{0, 1, -1}}), HasSubstr("is negative"));
  EXPECT_THAT(error({{0, 1, NAN}}), HasSubstr("is not a number"));
  EXPECT_THAT(error({{2, 1, 1}}), HasSubstr("no such demand site"));
  EXPECT_THAT(error({{0, 2, 1}}), HasSubstr("no such supplier"));
  EXPECT_THAT(error({{1, 1, 1}, {1, 0, 2}, {1, 1, 3}}), HasSubstr("repeated"));
  EXPECT_EQ(CostTable(2, 2, {{0, 0, INFINITY}, {0, 1, 2}}).arcs(), 1U);
}

TEST(Problem, RefusesBadSitesByName) {
  const auto error = [](const auto& spoil) {
    TransportProblem problem = georgia(3, 3);
    spoil(problem);
    return error_of([&] { solve(problem); });
  };
  EXPECT_THAT(error([](auto& p) { p.demand.amounts[1] = -2; }),
              HasSubstr("'d1': the demand -2 is negative"));
  EXPECT_THAT(error([](auto& p) { p.supply.amounts[0] = NAN; }), HasSubstr("is not a number"));
  EXPECT_THAT(error([](auto& p) { p.supply.places[2].y = 200; }), HasSubstr("latitude 200"));
  EXPECT_THAT(error([](auto& p) { p.supply.ids[2] = "s0"; }), HasSubstr("'s0' is repeated"));
  EXPECT_THAT(error([](auto& p) { p.demand.places.pop_back(); }), HasSubstr("have 2 places"));
  EXPECT_THAT(error([](auto& p) { p.costs = CostTable(1, 1, {}); }), HasSubstr("is 1 x 1"));
  EXPECT_THAT(error([](auto& p) { p.radius = -1; }), HasSubstr("radius"));
  EXPECT_THAT(error([](auto& p) { p.unmet_cost = INFINITY; }), HasSubstr("unmet cost"));
}

TEST(Sum, KeepsSmallTermsBesideLargeOnes) { EXPECT_EQ(sum_of({1e20, 1, -1e20, 2}), 3); }

}  // namespace
}  // namespace bdd::test
