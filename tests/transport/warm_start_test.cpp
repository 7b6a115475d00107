#include <algorithm>
#include <cmath>

#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

template <class Kind>
auto solve_from(const Kind& problem, const std::string& folder, SolveOptions options = {}) {
  const WarmStart start = read_warm_start(problem, folder);
  options.warm_start = &start;
  return solve(problem, options);
}

TEST(WarmStart, FromAnUnrelatedResultStillAgreesWithLemon) {
  const Scratch scratch;
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const TransportProblem other = draw_problem(seed + 5000, 20).problem;
    write_result(other, solve(other), scratch.path("out"));
    const Drawn drawn = draw_problem(seed, 20);
    const WarmStart start = read_warm_start(drawn.problem, scratch.path("out"));
    SolveOptions options;
    options.warm_start = &start;
    options.serve_max = seed % 3 == 0;
    if (seed % 2 == 0) options.finish_after = 3;
    expect_agreement(drawn, options);
  }
}

TEST(WarmStart, MatchesByIdAndNeedsFewPivotsAfterASmallChange) {
  const Scratch scratch;
  TransportProblem problem = georgia(3000, 3000, 1.05);
  problem.unmet_cost = 100;
  write_result(problem, solve(problem), scratch.path("out"));
  EXPECT_LT(solve_from(problem, scratch.path("out")).pivots, 30U);
  SolveOptions limited;
  limited.round_limit = 1;
  EXPECT_EQ(solve_from(problem, scratch.path("out"), limited).status, Status::optimal);

  Sites& supply = problem.supply;
  std::reverse(supply.ids.begin(), supply.ids.end());
  std::reverse(supply.places.begin(), supply.places.end());
  std::reverse(supply.amounts.begin(), supply.amounts.end());
  supply.ids[7] = "new";
  supply.amounts[100] *= 2;
  problem.demand.amounts[5] = 0;
  const TransportResult warm = solve_from(problem, scratch.path("out"));
  EXPECT_EQ(warm.rounds, 0U);
  EXPECT_LT(warm.pivots, 1000U);
  EXPECT_NEAR(warm.objective.value(), solve(problem).objective.value(), 1e-3);

  for (double& amount : supply.amounts) amount *= 1.5;
  const TransportResult far = solve_from(problem, scratch.path("out"));
  EXPECT_GT(far.rounds, 0U);
  EXPECT_NEAR(far.objective.value(), solve(problem).objective.value(), 1e-3);
}

TEST(WarmStart, CostsNoStepAfterALargeChangeOrWithoutFlows) {
  TransportProblem problem = georgia(1500, 1500, 1.05);
  problem.unmet_cost = 100;
  const Scratch scratch;
  write_result(problem, solve(problem), scratch.path("out"));
  const WarmStart earlier = read_warm_start(problem, scratch.path("out")),
                  prices{earlier.prices, {}, {}};
  for (std::size_t j = 0; j < problem.supply.size(); j += 10)
    problem.supply.amounts[j] *= j % 20 == 0 ? 1.5 : 0.5;
  const TransportResult cold = solve(problem);
  for (const WarmStart* start : {&earlier, &prices}) {
    SolveOptions options;
    options.warm_start = start;
    const TransportResult warm = solve(problem, options);
    EXPECT_EQ(warm.start, "cold");
    EXPECT_EQ(warm.steps, cold.steps);
    EXPECT_EQ(warm.pivots, cold.pivots);
    EXPECT_EQ(warm.history.front().bound > cold.history.front().bound, start == &prices);
    EXPECT_LE(warm.history.front().bound.value(), cold.objective.value());
  }
}

TEST(WarmStart, ResumesFromACheckpointAtItsBound) {
  const Scratch scratch;
  const auto expect_resumed = [&](const auto& problem, const std::string& folder) {
    SolveOptions options;
    options.round_limit = 12;
    options.checkpoint_every = 0;
    options.on_checkpoint = [&](const WarmStart& state) {
      write_checkpoint(problem, state, folder);
    };
    const auto stopped = solve(problem, options);
    // With rounds, the history starts at the checkpoint's own prices.
    SolveOptions with_rounds;
    with_rounds.finish_after = 3;
    const auto resumed = solve_from(problem, folder, with_rounds);
    EXPECT_EQ(resumed.status, Status::optimal);
    EXPECT_NEAR(resumed.history.front().bound.value(), stopped.bound.value(),
                1e-3 * stopped.bound.value());
    EXPECT_EQ(solve_from(problem, folder).status, Status::optimal);
    write_result(problem, resumed, folder);
    EXPECT_THAT(names_in(folder), testing::Not(testing::Contains("checkpoint.csv")));
  };
  TransportProblem problem = georgia(500, 500);
  problem.unmet_cost = 50;
  expect_resumed(problem, scratch.path("a"));
  expect_resumed(to_linear_program(problem), scratch.path("b"));
  expect_resumed(generate(KnapsackRecipe{}), scratch.path("c"));
}

TEST(WarmStart, ALateCheckpointSavesMostOfTheSteps) {
  const Scratch scratch;
  const TransportProblem problem = georgia(3000, 3000, 1.02);
  const TransportResult cold = solve(problem);
  const WarmStart state = state_after(problem, cold.rounds);
  write_checkpoint(problem, state, scratch.path("out"));
  const WarmStart back = read_warm_start(problem, scratch.path("out"));
  ASSERT_EQ(back.flows.size(), state.flows.size());
  ASSERT_GE(back.flows.size(), 3000U);
  EXPECT_EQ(back.flows.back().amount, state.flows.back().amount);
  EXPECT_EQ(back.flows.back().supplier, state.flows.back().supplier);
  const TransportResult resumed = solve_from(problem, scratch.path("out"));
  EXPECT_LT(2 * resumed.steps, cold.steps);
  EXPECT_NEAR(resumed.objective.value(), cold.objective.value(), 1e-3);
}

TEST(WarmStart, TakesRepeatedAndAbsurdFlows) {
  const WarmStart start{{}, {{0, 0, 1}, {0, 0, 2}, {1, 1, 1e300}, {2, 1, NAN}, {9, 0, 1}}, {}};
  SolveOptions options;
  options.warm_start = &start;
  EXPECT_EQ(solve(towns(), options).objective, 120);
  options.finish_after = 5;
  EXPECT_EQ(solve(towns(), options).objective, 120);
}

TEST(WarmStart, AtTheOptimumOfALinearProgramStopsAtOnce) {
  const Scratch scratch;
  const LinearProgram program = generate(KnapsackRecipe{});
  write_result(program, solve(program), scratch.path("out"));
  const LpResult again = solve_from(program, scratch.path("out"));
  EXPECT_EQ(again.status, Status::optimal);
  EXPECT_EQ(again.steps, 0U);
}

}  // namespace
}  // namespace bdd::test
