#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

// The offset takes away nine tenths of the optimum, so every gap is ten times as large.
class ShiftedNetwork : public testing::TestWithParam<double> {
 protected:
  ShiftedNetwork() {
    const TransportProblem problem = georgia(300, 300);
    const double travel = solve(problem).objective.value();
    program_ = to_linear_program(problem);
    program_.maximize = GetParam() < 0;
    for (double& cost : program_.cost) cost *= GetParam();
    program_.constant = -0.9 * travel * GetParam();
    optimum_ = 0.1 * travel * GetParam();
  }

  LinearProgram program_;
  double optimum_;
};

TEST_P(ShiftedNetwork, StopsAtTheGapOfItsOwnObjective) {
  SolveOptions options;
  options.gap = 0.3;
  options.on_warning = [](const std::string& warning) { ADD_FAILURE() << warning; };
  const LpResult result = solve(program_, options);
  EXPECT_TRUE(result.transportation);
  EXPECT_EQ(result.status, Status::gap_reached);
  EXPECT_LE(result.gap.value(), 0.3);
  EXPECT_THAT(verify(program_, result), IsEmpty());
  EXPECT_NEAR(result.history.back().bound.value() / result.bound.value(), 1, 1e-9);
}

TEST_P(ShiftedNetwork, ReportsTheReferenceGapOfItsOwnObjective) {
  SolveOptions options;
  options.gap = 0.05;
  options.reference_objective = optimum_;
  options.on_warning = [](const std::string& warning) { ADD_FAILURE() << warning; };
  const LpResult result = solve(program_, options);
  EXPECT_TRUE(result.transportation);
  EXPECT_GT(result.reference_gap.value(), 0);
  EXPECT_LE(result.reference_gap.value(), 0.05);
  EXPECT_NEAR(result.reference_gap.value(), 1 - result.bound.value() / optimum_, 1e-9);
}

INSTANTIATE_TEST_SUITE_P(Sense, ShiftedNetwork, testing::Values(1.0, -1.0));

// One unit in 1e12 is a shortage in whole numbers, but is within an LP's tolerance.
TEST(RecognisedProgram, SaysWhyItIsSolvedAgain) {
  const LinearProgram program =
      to_linear_program(table_problem({5e11, 5e11 + 1}, {1e12}, {{0, 0, 1}, {1, 0, 2}}));
  std::string warnings;
  SolveOptions options;
  options.round_limit = 100'000;
  options.on_warning = [&](const std::string& warning) { warnings += warning; };
  const LpResult result = solve(program, options);
  EXPECT_THAT(warnings, HasSubstr("again as a general LP"));
  EXPECT_THAT(warnings, HasSubstr("'infeasible' did not pass its check"));
  EXPECT_FALSE(result.transportation);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_THAT(verify(program, result), IsEmpty());
}

}  // namespace
}  // namespace bdd::test
