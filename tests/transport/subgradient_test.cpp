#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

SolveOptions papers(const std::string& partition) {
  SolveOptions options;
  options.method = "subgradient";
  options.partition = partition;
  options.threads = 1;
  return options;
}

TEST(Subgradient, TakesTheRoundsOfExactBlockSolves) {
  REQUIRE_SHARED();
  const Case known = shared_case("ga-1000");
  const auto rounds = [&](const char* partition) {
    SolveOptions options = papers(partition);
    options.step_scale = 0.01;
    options.reference_objective = known.objective;
    const TransportResult result = solve(known.problem, options);
    EXPECT_EQ(result.status, Status::gap_reached);
    EXPECT_GE(result.bound.value(), 0.95 * known.objective);
    EXPECT_EQ(result.pivots, 0U);
    return result.rounds;
  };
  EXPECT_EQ(rounds("singletons"), 181U);
  EXPECT_NEAR(rounds("greedy"), 44, 10);
  EXPECT_LT(rounds("community"), 90U);
}

TEST(Subgradient, BracketsLemonsOptimumInEveryRound) {
  const char* const partitions[] = {"singletons", "random", "community", "none"};
  for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Drawn drawn = draw_problem(seed, 15);
    SolveOptions options = papers(partitions[seed % 4]);
    if (options.partition == "random") options.blocks = 1 + seed % 11;
    options.serve_max = seed % 5 == 0;
    options.round_limit = 12;
    const TransportResult result = solve(drawn.problem, options);
    EXPECT_THAT(verify(drawn.problem, result, 1), IsEmpty());
    const std::optional<double> optimum = lemon_answer(drawn, options.serve_max).objective;
    ASSERT_EQ(result.status == Status::infeasible, !optimum);
    for (const Progress& at : result.history) {
      const double slack = 1e-7 * (1 + *optimum);
      EXPECT_LE(at.bound.value_or(0), *optimum + slack);
      EXPECT_GE(at.objective.value_or(*optimum), *optimum - slack);
    }
  }
}

TEST(Subgradient, ClosesACertifiedGapWithoutKnowingTheOptimum) {
  const TransportProblem problem = georgia(200, 200);
  SolveOptions options = papers("community");
  options.step_scale = 0.01;
  options.gap = 0.1;
  const TransportResult result = solve(problem, options);
  EXPECT_EQ(result.status, Status::gap_reached);
  EXPECT_LE(result.gap.value(), 0.1);
  EXPECT_THAT(verify(problem, result), IsEmpty());
}

TEST(Subgradient, NamesABlockThatCannotBeServed) {
  const TransportProblem problem = table_problem({5, 5}, {9, 4}, {{0, 0, 1}, {1, 1, 1}});
  const TransportResult result = solve(problem, papers("singletons"));
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.message, HasSubstr("Block 1 cannot be served"));
}

}  // namespace
}  // namespace bdd::test
