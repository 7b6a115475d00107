// The solver against independent answers: LEMON, brute force, and the shared cases' optima.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/base/random.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::IsEmpty;

void expect_agreement_on_seeds(std::uint64_t first, std::uint64_t count, std::uint64_t most_sites) {
  for (std::uint64_t seed = first; seed < first + draws(count) && !testing::Test::HasFailure();
       ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SolveOptions options;
    options.threads = 1;
    options.serve_max = seed % 4 == 0;
    options.blocks = 1 + seed % 5;
    if (seed % 3 == 0) options.finish_after = seed % 7;
    expect_agreement(draw_problem(seed, most_sites), options);
  }
}

TEST(Lemon, AgreesOnTinyProblems) { expect_agreement_on_seeds(0, 3000, 6); }
TEST(Lemon, AgreesOnSmallProblems) { expect_agreement_on_seeds(10000, 2000, 30); }
TEST(Lemon, AgreesOnLargerProblems) { expect_agreement_on_seeds(20000, 60, 300); }

TEST(Lemon, TheDrawsCoverFeasibleAndInfeasibleProblems) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    infeasible += lemon_answer(draw_problem(seed, 30), false).objective ? 0 : 1;
  }
  EXPECT_GT(infeasible, 20);
  EXPECT_LT(infeasible, 100);
}

TEST(BruteForce, AgreesOnAssignments) {
  constexpr std::uint32_t kSize = 6;
  for (std::uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    std::vector<Arc> arcs;
    arcs.reserve(kSize * kSize);
    for (std::uint32_t k = 0; k < kSize * kSize; ++k) {
      arcs.push_back({k / kSize, k % kSize, static_cast<double>(random.below(9))});
    }
    std::vector<std::uint32_t> choice(kSize);
    std::iota(choice.begin(), choice.end(), 0);
    double best = INFINITY;
    do {
      double cost = 0;
      for (std::uint32_t site = 0; site < kSize; ++site)
        cost += arcs[site * kSize + choice[site]].cost;
      best = std::min(best, cost);
    } while (std::next_permutation(choice.begin(), choice.end()));
    const std::vector<double> ones(kSize, 1);
    EXPECT_EQ(solve(table_problem(ones, ones, arcs)).objective, best) << "seed " << seed;
  }
}

class SharedCase : public testing::TestWithParam<const char*> {};

TEST_P(SharedCase, ReachesTheKnownOptimum) {
  REQUIRE_SHARED();
  const Case known = shared_case(GetParam());
  EXPECT_EQ(describe(known.problem).arcs, known.arcs);
  const TransportResult result = solve(known.problem);
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value(), known.objective, 1e-9 * known.objective);
  EXPECT_THAT(verify(known.problem, result), IsEmpty());
  const auto whole = [](double amount) { return amount == std::floor(amount); };
  const auto& demand = known.problem.demand.amounts;
  if (std::all_of(demand.begin(), demand.end(), whole)) {
    for (const Flow& flow : result.flows) ASSERT_TRUE(whole(flow.amount)) << flow.amount;
  }
}

INSTANTIATE_TEST_SUITE_P(All, SharedCase,
                         testing::Values("ga-1000", "ga-1000-ample", "ga-tracts", "ga-hospitals",
                                         "ca-hospitals", "chicago", "ca-loose", "ca-tight",
                                         "ca-clustered"));

TEST(Rounds, SaveMostOfThePivots) {
  const TransportProblem problem = georgia(4000, 4000, 1.05);
  SolveOptions cold;
  cold.finish_after = 0;
  const TransportResult with_rounds = solve(problem), without = solve(problem, cold);
  EXPECT_GT(with_rounds.blocks, 1U);
  EXPECT_GT(with_rounds.border_rows, 0U);
  EXPECT_EQ(without.rounds, 0U);
  EXPECT_LT(5 * with_rounds.pivots, without.pivots);
  EXPECT_NEAR(with_rounds.objective.value(), without.objective.value(), 1e-3);
}

TEST(Rounds, ConvergeWithoutTheFinishForAnyNumberOfBlocks) {
  const TransportProblem problem = georgia(500, 400);
  const double optimum = solve(problem).objective.value();
  for (const std::uint64_t blocks : {1, 7, 100}) {
    SolveOptions options;
    options.blocks = blocks;
    options.finish_after = 5000;
    options.round_limit = 1500;
    const TransportResult result = solve(problem, options);
    EXPECT_EQ(result.pivots, 0U);
    EXPECT_NEAR(result.bound.value(), optimum, 1e-4 * optimum) << blocks << " blocks";
    EXPECT_NEAR(result.objective.value(), optimum, 2e-3 * optimum) << blocks << " blocks";
  }
}

}  // namespace
}  // namespace bdd::test
