#include <map>

#include "src/base/sum.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

Recipe recipe_for(const char* state) {
  Recipe recipe;
  recipe.state = state;
  return recipe;
}

TEST(Generate, TheDefaultCaliforniaHasThePapersSizeAndIsFeasible) {
  const TransportProblem problem = generate(recipe_for("california"));
  const ProblemFacts facts = describe(problem);
  EXPECT_EQ(problem.demand.size(), 32000U);
  EXPECT_EQ(problem.supply.size(), 28500U);
  EXPECT_EQ(problem.radius, 20);
  EXPECT_FALSE(problem.unmet_cost);
  EXPECT_GT(facts.arcs, 16'000'000U);
  EXPECT_LT(facts.arcs, 21'000'000U);
  EXPECT_EQ(facts.total_capacity, std::ceil(1.3 * facts.total_demand));
  const TransportResult result = solve(problem);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.unmet, 0);
}

TEST(Generate, IsFeasibleByLemonForAnySizeRadiusAndRatio) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    Recipe recipe = recipe_for(seed % 2 == 0 ? "georgia" : "california");
    recipe.seed = seed;
    recipe.demand_sites = 1 + 9 * seed;
    recipe.supply_sites = 1 + 37 * seed % 100;
    recipe.radius = std::vector<double>{0, 3, 40}[seed % 3];
    recipe.supply_ratio = seed % 4 < 2 ? 1 : 1.5;
    const TransportProblem problem = generate(recipe);
    EXPECT_EQ(lemon_answer({problem, 1, 1e6}, false).least_unmet, 0) << seed;
    EXPECT_EQ(sum_of(problem.supply.amounts),
              std::ceil(*recipe.supply_ratio * sum_of(problem.demand.amounts)));
  }
}

TEST(Generate, TheSameSeedGivesTheShippedExample) {
  const Scratch scratch;
  Recipe recipe = recipe_for("georgia");
  recipe.demand_sites = 200;
  recipe.supply_sites = 150;
  const auto supply_table = [&] {
    write_problem(generate(recipe), scratch.path("example"));
    return content_of(scratch.path("example/supply.csv"));
  };
  EXPECT_EQ(supply_table(), content_of(source_path("data/example/supply.csv")));
  EXPECT_EQ(content_of(scratch.path("example/demand.csv")),
            content_of(source_path("data/example/demand.csv")));
  recipe.seed = 2;
  EXPECT_NE(supply_table(), content_of(source_path("data/example/supply.csv")));
}

TEST(Generate, FollowsAUsersTableCellByCell) {
  const Scratch scratch;
  Recipe recipe = recipe_for("georgia");
  recipe.profile = scratch.write("sites.csv", "x,y,demand\n0,0,10\n1,1,10\n2,2,10\n100,50,70\n");
  recipe.demand_sites = 40;
  recipe.as_drawn = true;
  const TransportProblem problem = generate(recipe);
  EXPECT_EQ(problem.geometry, Geometry::planar);
  std::map<std::string, int> counts;
  for (std::size_t site = 0; site < 40; ++site) {
    const bool west = problem.demand.regions[site] == "cell0";
    ++counts[problem.demand.regions[site]];
    EXPECT_EQ(problem.demand.amounts[site], west ? 10 : 70);
    EXPECT_NEAR(problem.demand.places[site].x, west ? 5 : 95, 5);
    EXPECT_NEAR(problem.demand.places[site].y, west ? 5 : 45, 5);
  }
  EXPECT_EQ(counts, (std::map<std::string, int>{{"cell0", 30}, {"cell49", 10}}));
}

TEST(Generate, TheShippedProfilesAreThoseOfTheCensus) {
  REQUIRE_SHARED();
  const Scratch scratch;
  for (const auto& [state, code] : {std::pair{"georgia", "13"}, {"california", "06"}}) {
    Recipe recipe = recipe_for(state);
    recipe.profile = shared_path("data/census/CenPop2010_Mean_TR") + code + ".txt";
    recipe.profile_columns = "lat=LATITUDE,lon=LONGITUDE,demand=POPULATION";
    write_profile(recipe, scratch.path("profile.csv"));
    EXPECT_EQ(content_of(scratch.path("profile.csv")),
              content_of(source_path("data/") + state + "_profile.csv"));
  }
}

}  // namespace
}  // namespace bdd::test
