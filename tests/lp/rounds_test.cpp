// The rounds on a working set in blocks, against the simplex method on the whole.
#include "src/lp/solve.hpp"
#include "tests/support/block_programs.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::IsEmpty;

SolveOptions rounds_alone() {
  SolveOptions options;
  options.no_finish = true;
  options.round_limit = 200'000;
  return options;
}

// Cuts even a small model into several blocks.
LpResult solve_in_small_blocks(const LinearProgram& program, const SolveOptions& options) {
  lp::Tuning tuning;
  tuning.min_entries_for_blocks = tuning.min_entries_to_cut = 0;
  tuning.block_entries = 150;
  tuning.max_copies = 1;
  LpResult result;
  Monitor monitor(options, result);
  lp::solve(program, program, {}, options, monitor, result, tuning);
  return result;
}

TEST(Rounds, ReachTheOptimumWithEveryKindOfBorder) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    const std::uint32_t rows = seed % 3 == 0 ? 0 : 3, columns = seed % 3 == 1 ? 0 : 4;
    const LinearProgram program =
        plant_blocks({seed, rows * columns > 0 ? 150U : 20U, rows, columns}).program;
    const LpResult exact = solve(program);
    ASSERT_TRUE(exact.vertex);
    SolveOptions options = rounds_alone();
    if (seed >= 6) options.local_steps = 3;
    const LpResult result = solve_in_small_blocks(program, options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.linking_variables, columns);
    EXPECT_NEAR(result.objective.value(), exact.objective.value(),
                1e-5 * std::abs(*exact.objective));
    EXPECT_THAT(verify(program, result), IsEmpty());
  }
}

TEST(Rounds, InLockstepAreThoseOfOneBlock) {
  const Planted planted = plant_blocks({1, 20, 3, 0});
  const SolveOptions options;
  const Device device(options);
  lp::Tuning tuning;
  tuning.shortest_interval = 1;
  const auto after_steps = [&](const Labels& labels) {
    lp::Pdlp pdlp(planted.program, {labels}, lp::origin_of(planted.program),
                  {device, tuning, {}, 1, 1});
    for (int step = 0; step < 60; ++step) pdlp.run_round(true);
    pdlp.look(true);
    return pdlp.point().prices;
  };
  EXPECT_THAT(after_steps(planted.block_of),
              testing::Pointwise(testing::DoubleNear(1e-3), after_steps({})));
}

TEST(Rounds, RestMostOfAModelThatIsMostlyAtItsBounds) {
  const LinearProgram program = plant_blocks({1, 4, 2, 0, 10, 500}).program;
  const SolveOptions options;
  const Device device(options);
  const lp::Tuning tuning;
  lp::Pdlp pdlp(program, {}, lp::origin_of(program), {device, tuning});
  while (pdlp.quality().error() > 1e-9 && pdlp.steps() < 100'000) {
    pdlp.run_round(false);
    if (pdlp.look_due() && pdlp.look(false)) pdlp.steer();
  }
  EXPECT_LE(pdlp.quality().error(), 1e-9) << "float32 steps must not limit the precision";
  const std::vector<std::uint8_t>& works = pdlp.working_set().columns();
  EXPECT_LT(std::count(works.begin(), works.end(), 1), 200);
}

TEST(Rounds, BringThePrimalWeightBackAfterALongWayOfTheValues) {
  const LinearProgram program =
      program_from("max 10 x + y - 5 extra\nst\n 0.001 x + y <= 50\n x + y - extra <= 2\nend");
  EXPECT_LT(expect_optimum(program, 250'010, rounds_alone()).steps, 5000U);
}

TEST(Rounds, ProveALargeModelInfeasibleOrUnbounded) {
  LinearProgram program = plant_blocks({1, 60, 3, 0}).program;
  const auto add_row = [&](double lower) {
    SparseMatrix by_row = program.matrix.transposed();
    for (std::uint32_t j = 0; j < by_row.rows; ++j) by_row.add(j, program.cost[j]);
    by_row.end_column();
    program.matrix = by_row.transposed();
    program.row_lower.push_back(-kFree);
    program.row_upper.push_back(lower);
  };
  LinearProgram endless = program;
  std::fill(endless.lower.begin(), endless.lower.end(), -kFree);
  std::fill(endless.upper.begin(), endless.upper.end(), kFree);
  add_row(solve(program).objective.value() - 10);
  EXPECT_EQ(solve(program, rounds_alone()).status, Status::infeasible);
  EXPECT_EQ(solve(endless, rounds_alone()).status, Status::unbounded);
}

TEST(Rounds, ReturnTheBestValuesAndTheBestBoundAtALimit) {
  const LinearProgram program = generate(KnapsackRecipe{1, 600, 90, 3, 0.3, 0.005});
  const double optimum = solve(program).objective.value();
  SolveOptions options = rounds_alone();
  options.device = "cpu";
  double bound = kFree;
  for (options.round_limit = 1; *options.round_limit < 12; ++*options.round_limit) {
    const LpResult result = solve(program, options);
    ASSERT_EQ(result.status, Status::round_limit);
    EXPECT_THAT(verify(program, result), IsEmpty());
    EXPECT_LE(result.objective.value(), optimum * (1 + 1e-5));
    EXPECT_GE(bound = result.bound.value(), optimum * (1 - 1e-9));
    for (const Progress& seen : result.history) {
      EXPECT_LE(bound, seen.bound.value() * (1 + 1e-12));
      EXPECT_GE(*result.objective, seen.objective.value() * (1 - 1e-12));
    }
  }
  EXPECT_LT(bound, 1.01 * optimum);
}

TEST(Rounds, NeverStartAfterAnInterruptInTheSearchForBlocks) {
  const LinearProgram program = plant_blocks({1, 20, 3, 0}).program;
  const std::atomic<bool> interrupt{true};
  for (const char* method : {"community", "greedy", "kke", "kmeans"}) {
    SolveOptions options;
    options.interrupt = &interrupt;
    options.partition = method;
    const LpResult result = solve(program, options);
    EXPECT_EQ(result.status, Status::interrupted);
    EXPECT_EQ(result.partition, "none");
    EXPECT_THAT(verify(program, result), IsEmpty());
  }
}

}  // namespace
}  // namespace bdd::test
