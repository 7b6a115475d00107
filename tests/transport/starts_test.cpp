// The starts that solve another problem on the way: the mirrored and the merged.
#include <cmath>
#include <numeric>

#include "src/base/sum.hpp"
#include "src/transport/starts/site_groups.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

struct Lopsided {
  friend std::ostream& operator<<(std::ostream& out, const Lopsided& shape) {
    return out << shape.start << shape.sites;
  }

  const char* start;
  std::size_t sites, suppliers;
};

// With a tenth more capacity than demand.
TransportProblem draw(const Lopsided& shape, std::uint64_t seed) {
  TransportProblem problem = clouds(shape.sites, shape.suppliers, 0, 1, seed).problem;
  const double factor = 1.1 * sum_of(problem.demand.amounts) / sum_of(problem.supply.amounts);
  for (double& capacity : problem.supply.amounts) capacity = std::ceil(capacity * factor);
  return problem;
}

WarmStart start_of(const TransportResult& result) {
  WarmStart start{result.supplier_prices, {}, {}};
  for (const Flow& flow : result.flows)
    start.flows.push_back({flow.demand, flow.supplier, flow.amount});
  return start;
}

class InnerStarts : public testing::TestWithParam<Lopsided> {
 protected:
  TransportProblem problem_ = draw(GetParam(), 1);
  SolveOptions options_;
};

TEST_P(InnerStarts, CountTheirWorkAndSaveMostPivots) {
  const TransportResult result = solve(problem_);
  EXPECT_EQ(result.start, GetParam().start);
  EXPECT_GT(result.rounds, 0U);
  EXPECT_GT(result.pivots, 0U);
  options_.finish_after = 0;
  const TransportResult from_nothing = solve(problem_, options_);
  EXPECT_EQ(from_nothing.start, "cold");
  EXPECT_LT(2 * result.pivots, from_nothing.pivots);
  EXPECT_NEAR(result.objective.value() / from_nothing.objective.value(), 1, 1e-9);
}

TEST_P(InnerStarts, ReportProgressButNoBoundOfTheirOwnProblem) {
  std::vector<Progress> seen;
  options_.on_progress = [&](const Progress& at) { seen.push_back(at); };
  const TransportResult result = solve(problem_, options_);
  ASSERT_GT(seen.size(), 3U);
  EXPECT_EQ(seen.front().bound, std::nullopt);
  for (std::size_t k = 1; k < seen.size(); ++k) {
    EXPECT_GE(seen[k].round, seen[k - 1].round);
    EXPECT_LE(seen[k].bound.value_or(0), result.objective.value() * (1 + 1e-9));
  }
}

TEST_P(InnerStarts, WriteCheckpointsOfTheWholeProblem) {
  std::vector<WarmStart> states;
  options_.checkpoint_every = 0;
  options_.on_checkpoint = [&](const WarmStart& state) { states.push_back(state); };
  const TransportResult cold = solve(problem_, options_);
  ASSERT_GT(states.size(), 3U);
  for (const WarmStart& state : states) {
    ASSERT_EQ(state.prices.size(), problem_.supply.size());
    for (const WarmStart::Flow& flow : state.flows) {
      ASSERT_TRUE(flow.demand < problem_.demand.size() && flow.supplier < problem_.supply.size());
    }
  }
  SolveOptions resumed;
  resumed.warm_start = &states.back();
  const TransportResult result = solve(problem_, resumed);
  EXPECT_NEAR(result.objective.value() / cold.objective.value(), 1, 1e-9);
  EXPECT_LT(result.rounds, cold.rounds);
}

TEST_P(InnerStarts, ComeAfterTheUsersOwn) {
  const WarmStart earlier = start_of(solve(problem_));
  problem_.demand.amounts[0] -= 1;
  options_.warm_start = &earlier;
  const TransportResult result = solve(problem_, options_);
  EXPECT_EQ(result.start, "warm");
  EXPECT_EQ(result.rounds, 0U);
  EXPECT_EQ(result.status, Status::optimal);
}

TEST_P(InnerStarts, TakeOverFromAWarmStartThatIsFarOff) {
  const WarmStart unrelated = start_of(solve(draw(GetParam(), 2)));
  options_.warm_start = &unrelated;
  const TransportResult result = solve(problem_, options_);
  EXPECT_EQ(result.start, GetParam().start);
  EXPECT_NEAR(result.objective.value() / solve(problem_).objective.value(), 1, 1e-9);
}

TEST_P(InnerStarts, DoNotDependOnTheThreads) {
  options_.threads = 1;
  const TransportResult alone = solve(problem_, options_);
  options_.threads = 3;
  const TransportResult shared = solve(problem_, options_);
  EXPECT_EQ(alone.pivots, shared.pivots);
  EXPECT_EQ(alone.supplier_prices, shared.supplier_prices);
}

TEST_P(InnerStarts, StopAtTheRoundLimitWithAPlan) {
  options_.round_limit = 1;
  const TransportResult result = solve(problem_, options_);
  EXPECT_EQ(result.status, Status::round_limit);
  EXPECT_EQ(result.rounds, 1U);
  EXPECT_TRUE(result.objective);
  EXPECT_THAT(verify(problem_, result), testing::IsEmpty());
}

// As many sites as suppliers, so that only the shape can call for merging.
TEST(MergedStart, TakesALineAFewPlacesAndFarFlowsButNotAPlainMap) {
  const auto start_for = [](double shift, const auto& move) {
    Drawn drawn = clouds(600, 600, shift, 1.1, 1);
    for (Sites* sites : {&drawn.problem.demand, &drawn.problem.supply}) {
      for (Place& place : sites->places) place = move(place);
    }
    const TransportResult result = solve(drawn.problem);
    const double optimum = lemon_answer(drawn, false).objective.value();
    EXPECT_NEAR(result.objective.value(), optimum, 1e-7 * optimum);
    return result.start;
  };
  const auto stay = [](Place place) { return place; };
  EXPECT_EQ(start_for(0, stay), "cold");
  EXPECT_EQ(start_for(300, stay), "merged");
  EXPECT_EQ(start_for(0, [](Place place) { return Place{place.x, 0}; }), "merged");
  EXPECT_EQ(start_for(0, [](Place place) { return Place{std::floor(place.x / 50), 0}; }), "merged");
}

TEST(MergedStart, ServesTheMostFromAnEarlierResultWithoutRounds) {
  Drawn drawn = clouds(1500, 30, 0, 0.9, 1);
  drawn.problem.radius = 25;
  SolveOptions options;
  options.serve_max = true;
  const TransportResult cold = solve(drawn.problem, options);
  const WarmStart earlier = start_of(cold);
  drawn.problem.supply.amounts[3] += 2;
  options.warm_start = &earlier;
  const TransportResult warm = solve(drawn.problem, options);
  EXPECT_EQ(cold.start, "merged");
  EXPECT_EQ(warm.start, "warm");
  EXPECT_EQ(warm.rounds, 0U);
  EXPECT_LT(5 * warm.pivots, cold.pivots);
  const Answer answer = lemon_answer(drawn, true);
  EXPECT_NEAR(warm.objective.value() / answer.objective.value(), 1, 1e-7);
  EXPECT_NEAR(warm.unmet.value(), answer.least_unmet, 1e-9);
}

TEST(MergedStart, GivesWayToAnOptionThatAsksForRounds) {
  const TransportProblem problem = draw({"merged", 3000, 60}, 1);
  SolveOptions options;
  options.blocks = 3;
  const TransportResult result = solve(problem, options);
  EXPECT_EQ(result.start, "cold");
  EXPECT_GT(result.border_rows, 0U);
}

TEST(MergedStart, KeepsItsGroupsSmallWhereAllSitesShareOnePlace) {
  TransportProblem problem = draw({"merged", 1000, 10}, 1);
  problem.demand.places.assign(1000, {1, 1});
  const SolveOptions options;
  const Limits none;
  const auto arcs = arcs_of(problem);
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  BlockList all{{0, 1000}, std::vector<std::uint32_t>(1000)};
  std::iota(all.sites.begin(), all.sites.end(), 0);
  EXPECT_EQ(transport::group_sites(prepared, all, {}).count(), 16U);
}

INSTANTIATE_TEST_SUITE_P(Shapes, InnerStarts,
                         testing::Values(Lopsided{"mirrored", 6, 6000},
                                         Lopsided{"merged", 13'000, 4},
                                         Lopsided{"merged", 12'000, 60}));

}  // namespace
}  // namespace bdd::test
