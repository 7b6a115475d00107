#include <cmath>

#include "src/base/random.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/files.hpp"
#include "tests/support/rules.hpp"

namespace bdd::test {
namespace {

using testing::IsEmpty;

SolveOptions options_for(std::uint64_t seed) {
  SolveOptions options;
  options.threads = 1;
  options.serve_max = seed % 3 == 0;
  return options;
}

TEST(Rules, AnyMixAgreesWithLemon) {
  std::uint64_t optimal = 0, unfilled = 0, short_of_capacity = 0;
  for (std::uint64_t seed = 0; seed < draws(4000) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Drawn drawn = draw_ruled_problem(seed, seed % 200 == 0 ? 300 : 14);
    TransportResult result;
    ASSERT_NO_THROW(result = solve(drawn.problem, options_for(seed)));
    expect_lemons_ruled_answer(drawn, result);
    ++(!result.shortage ? optimal : result.shortage->groups.empty() ? unfilled : short_of_capacity);
  }
  EXPECT_GT(optimal, draws(1500));
  EXPECT_GT(unfilled, draws(200));
  EXPECT_GT(short_of_capacity, draws(200));
}

TEST(Rules, AnyWarmStartGivesTheSameOptimum) {
  for (std::uint64_t seed = 0; seed < draws(600) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Drawn drawn = draw_ruled_problem(seed, 20);
    SolveOptions options = options_for(seed);
    TransportProblem earlier = drawn.problem;
    if (seed % 2 == 0) earlier.rules = {};
    const TransportResult result = solve(earlier, options);
    WarmStart start{result.supplier_prices, {}, {}};
    for (const Flow& flow : result.flows)
      start.flows.push_back({flow.demand, flow.supplier, flow.amount * (seed % 5 == 0 ? 1.01 : 1)});
    if (seed % 7 == 0) start.prices.assign(start.prices.size(), NAN);
    options.warm_start = &start;
    expect_lemons_ruled_answer(drawn, solve(drawn.problem, options));
  }
}

TEST(Rules, ScenariosAgreeWithLemon) {
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Drawn drawn = draw_ruled_problem(seed, 12);
    solve_batch(
        drawn.problem, close_each(drawn.problem), options_for(seed),
        [&](const BatchOutcome& outcome) {
          Drawn closed = drawn;
          for (auto* list : {&closed.problem.supply.amounts, &closed.problem.rules.least_loads,
                             &closed.problem.rules.extra}) {
            if (!list->empty()) (*list)[outcome.index] = 0;
          }
          expect_lemons_ruled_answer(closed, std::get<1>(outcome.end).result);
        });
  }
}

// Thirds and sevenths are rounded, and least loads may then add up to a crumb more than the demand.
TEST(Rules, AmountsThatBalanceButForRoundingAreFeasible) {
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    Random random(seed);
    TransportProblem problem = georgia(5 + random.below(9), 3 + random.below(5));
    problem.radius.reset();
    problem.unmet_cost.reset();
    double total = 0;
    for (double& demand : problem.demand.amounts)
      total += demand = static_cast<double>(1 + random.below(1000)) / 7;
    problem.supply.amounts.assign(problem.supply.size(),
                                  total / static_cast<double>(problem.supply.size()));
    const double plain = solve(problem).objective.value();
    problem.rules.least_loads = problem.supply.amounts;
    const TransportResult result = solve(problem);
    EXPECT_NEAR(result.objective.value_or(0), plain, 1e-9 * plain) << seed;
    EXPECT_THAT(verify(problem, result), IsEmpty());
  }
}

TEST(Rules, StoredFormsKeepThem) {
  const Scratch scratch;
  for (std::uint64_t seed = 1; seed < 150 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const TransportProblem problem = draw_ruled_problem(seed, 10).problem;
    if (!problem.rules.matter()) continue;
    const TransportResult result = solve(problem);
    write_result(problem, result, scratch.path("result"));
    const Stored<TransportResult> stored = read_result(problem, scratch.path("result"));
    EXPECT_THAT(stored.faults, IsEmpty());
    EXPECT_THAT(verify(problem, stored.result), IsEmpty());
    for (const char* name : {"a.bin", "tables", "a.mps", "a.min"}) {
      if (!result.objective && name == std::string("a.min")) continue;
      write_problem(problem, scratch.path(name));
      const Summary again = std::visit([](const auto& read) -> Summary { return solve(read); },
                                       read_problem(scratch.path(name)));
      EXPECT_EQ(again.status, result.status) << name;
      EXPECT_NEAR(again.objective.value_or(0), result.objective.value_or(0),
                  1e-8 * (1 + result.objective.value_or(0)))
          << name;
    }
  }
}

}  // namespace
}  // namespace bdd::test
