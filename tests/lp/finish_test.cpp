#include "src/lp/solve.hpp"
#include "tests/support/block_programs.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

// A vertex has no more variables between their bounds than rows that hold with equality.
void expect_vertex(const LinearProgram& program, const LpResult& result) {
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_TRUE(result.vertex);
  EXPECT_THAT(verify(program, result), IsEmpty());
  EXPECT_LT(std::max({*result.primal_residual, *result.dual_residual, *result.gap}), 1e-11);
  const auto is_between = [](double value, double lower, double upper) {
    return value > lower + 1e-9 && value < upper - 1e-9;
  };
  std::uint32_t between = 0;
  for (std::size_t j = 0; j < result.values.size(); ++j)
    between += is_between(result.values[j], program.lower[j], program.upper[j]) ? 1 : 0;
  for (std::size_t i = 0; i < result.activities.size(); ++i)
    between += is_between(result.activities[i], program.row_lower[i], program.row_upper[i]) ? 1 : 0;
  EXPECT_LE(between, program.matrix.rows);
}

// With costs of 0 and 1, the rounds end in the middle of a face.
LinearProgram with_many_optima(std::uint64_t seed) {
  LinearProgram program = plant_blocks({seed, 10, 3, 2}).program;
  for (double& cost : program.cost) cost = cost > 3 ? 1 : 0;
  return program;
}

TEST(Finish, GivesAVertexOfASmallModelOrWhenAsked) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const LinearProgram program = with_many_optima(seed);
    const LpResult unasked = solve(program);
    expect_vertex(program, unasked);
    EXPECT_EQ(unasked.finish, "small");

    SolveOptions options;
    options.partition = "community";
    const LpResult rounds = solve(program, options);
    EXPECT_FALSE(rounds.vertex);
    EXPECT_EQ(rounds.finish, "");
    options.vertex = true;
    const LpResult asked = solve(program, options);
    expect_vertex(program, asked);
    EXPECT_EQ(asked.finish, "asked");
  }
}

TEST(Finish, GrowsAPoorWorkingSetUntilItHoldsTheOptimum) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const LinearProgram program = plant_blocks({seed, 6, 2, 2}).program;
    SolveOptions options;
    options.finish_after = seed % 4;
    const LpResult result = solve(program, options);
    expect_vertex(program, result);
    EXPECT_EQ(result.rounds, seed % 4);
  }
}

TEST(Finish, TakesOverFromRoundsThatStall) {
  const LinearProgram program = plant_blocks({1, 6, 2, 2}).program;
  lp::Tuning tuning;
  tuning.small_model = 0;
  tuning.step_fraction = 1e-6;
  const SolveOptions options;
  LpResult result;
  Monitor monitor(options, result);
  lp::solve(program, program, {}, options, monitor, result, tuning);
  expect_vertex(program, result);
  EXPECT_EQ(result.finish, "stall");
}

TEST(Finish, IsInTheSummaryAndRefusedWhereItCannotRun) {
  const LinearProgram program = with_many_optima(1);
  const std::string summary = summary_json(program, solve(program));
  EXPECT_THAT(summary, HasSubstr("\"finish\": \"small\""));
  EXPECT_THAT(summary, HasSubstr("\"vertex\": true"));
  SolveOptions options;
  options.vertex = true;
  EXPECT_THAT(error_of([&] { solve(program_from("min [ x ^ 2 ] / 2\nend"), options); }),
              HasSubstr("linear objective"));
  options.no_finish = true;
  EXPECT_THAT(error_of([&] { solve(program, options); }), HasSubstr("exclude each other"));
}

}  // namespace
}  // namespace bdd::test
