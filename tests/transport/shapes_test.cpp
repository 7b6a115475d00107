// Shapes on which each site's cheapest few arcs hold no plan.
#include <algorithm>
#include <cmath>

#include "tests/support/draws.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

// Goes through both sources of arcs, a radius or none, and the three shortage modes.
void expect_agreement_in_mode(Drawn drawn, std::uint64_t mode, double radius) {
  SCOPED_TRACE("mode " + std::to_string(mode));
  if (mode % 2 == 1) drawn.problem.costs = list_arcs(drawn.problem);
  if (mode / 2 % 2 == 1) drawn.problem.radius = radius;
  if (mode % 3 == 1) drawn.problem.unmet_cost = 0.9 * radius;
  SolveOptions options;
  options.serve_max = mode % 3 == 2;
  expect_agreement(drawn, options);
}

TEST(ContendedProblems, AgreeWithLemon) {
  for (std::uint64_t seed = 0; seed < draws(72) && !HasFailure(); ++seed) {
    const Drawn drawn = clouds(220, 150 + 3 * seed, 120, seed % 5 == 0 ? 0.8 : 1.2, seed);
    expect_agreement_in_mode(drawn, seed, 230);
  }
}

TEST(ContendedProblems, LeaveTheFinishFewPivots) {
  const TransportProblem problem = clouds(500, 500, 300, 1.1, 1).problem;
  SolveOptions no_rounds;
  no_rounds.finish_after = 0;
  const std::uint64_t from_nothing = solve(problem, no_rounds).pivots;
  EXPECT_LT(3 * solve(problem).pivots, from_nothing);

  const WarmStart poor = state_after(problem, 2);
  SolveOptions resumed;
  resumed.warm_start = &poor;
  EXPECT_LT(3 * solve(problem, resumed).pivots, from_nothing);
}

TEST(ContendedProblems, GiveAPlanAndAValidBoundWhereverTheyStop) {
  const Drawn drawn = clouds(300, 600, 200, 1.1, 2);
  const double optimum = lemon_answer(drawn, false).objective.value();
  for (const std::uint64_t rounds : {0, 3, 12, 25, 40}) {
    SolveOptions options;
    options.round_limit = rounds;
    const TransportResult result = solve(drawn.problem, options);
    EXPECT_EQ(result.status, Status::round_limit);
    EXPECT_THAT(verify(drawn.problem, result), testing::IsEmpty());
    for (const Progress& progress : result.history)
      EXPECT_LE(progress.bound.value_or(0), optimum * (1 + 1e-9));
  }
}

// Two slopes on a grid. No supplier is contended at first, but the flows must travel far.
TEST(StalledRounds, StartAnewOnSampledArcs) {
  constexpr std::uint32_t kSide = 28;
  std::vector<double> demand, capacity;
  std::vector<Arc> arcs;
  for (std::uint32_t i = 0; i < kSide * kSide; ++i) {
    const std::uint32_t x = i % kSide, y = i / kSide;
    demand.push_back((1 + x) * (1 + i * 7 % 5));
    capacity.push_back((2 + y) * (1 + i * 3 % 5));
    for (std::uint32_t j = 0; j < kSide * kSide; ++j) {
      const auto apart = [](std::uint32_t a, std::uint32_t b) { return std::abs(1.0 * a - b); };
      arcs.push_back({i, j, apart(x, j % kSide) + apart(y, j / kSide)});
    }
  }
  const Drawn drawn{table_problem(demand, capacity, arcs)};
  const TransportResult result = solve(drawn.problem);
  EXPECT_EQ(result.objective, lemon_answer(drawn, false).objective);
  const auto first_booked = [&](const char* name) {
    return std::find_if(result.seconds.begin(), result.seconds.end(),
                        [&](const auto& phase) { return phase.first == name; });
  };
  EXPECT_LT(first_booked("steps"), first_booked("sampling"));
  EXPECT_EQ(result.start, "contended");
}

TEST(WideProblems, AgreeWithLemon) {
  for (std::uint64_t seed = 0; seed < draws(72) && !HasFailure(); ++seed) {
    const Drawn drawn = clouds(1 + seed % 4, 2500, 0, seed % 5 == 0 ? 0.8 : 1.4, seed);
    expect_agreement_in_mode(drawn, seed, 80);
  }
}

TEST(WideProblems, TakeTheHighestCostsThatAreAllowed) {
  std::vector<Arc> arcs(1000);
  for (std::uint32_t j = 0; j < 1000; ++j) arcs[j] = {0, j, j < 400 ? 5e99 : kLargestNumber};
  const TransportResult result = solve(table_problem({500}, std::vector<double>(1000, 1), arcs));
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_DOUBLE_EQ(result.objective.value(), 3e102);
}

}  // namespace
}  // namespace bdd::test
