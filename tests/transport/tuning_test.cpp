// Tuning that sends small problems down the paths of large and lopsided ones.
#include <map>

#include "src/transport/solve.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TransportResult solve_tuned(const TransportProblem& problem, const transport::Tuning& tuning,
                            const SolveOptions& options = {}) {
  TransportResult result;
  Monitor monitor(options, result);
  transport::solve(problem, {}, options, monitor, result, tuning);
  return result;
}

transport::Tuning merging_all() {
  transport::Tuning tuning;
  tuning.starts.min_group_size = tuning.starts.max_group_size = 4;
  tuning.starts.min_merged_sites = 4;
  tuning.starts.min_sites_to_a_supplier = 0;
  return tuning;
}

TEST(Tuning, ChangesTheStartButNeverTheOptimum) {
  transport::Tuning tuning;
  tuning.starts.min_suppliers_to_a_site = 3;
  tuning.starts.min_sites_to_a_supplier = 4;
  tuning.starts.min_merged_sites = 60;
  tuning.starts.min_contended_sites = 10;
  tuning.starts.contention = 2;
  tuning.working_set.candidates = 2;
  tuning.finish.first_candidates = 1;
  tuning.finish.simplex.search.max_sweeps = 1;
  std::map<std::string, int> starts;
  for (std::uint64_t seed = 0; seed < 240 && !HasFailure(); ++seed) {
    Drawn drawn = clouds(2 + seed * 7 % 90, 2 + seed * 13 % 70, seed % 2 == 0 ? 0 : 200,
                         seed % 3 == 0 ? 0.8 : 1.2, seed);
    drawn.problem.unmet_cost = 400;
    const TransportResult result = solve_tuned(drawn.problem, tuning);
    EXPECT_NEAR(result.objective.value() / lemon_answer(drawn, false).objective.value(), 1, 1e-7)
        << seed;
    ++starts[result.start];
  }
  for (const char* start : {"cold", "mirrored", "merged", "contended"})
    EXPECT_GT(starts[start], 5) << start;
}

TEST(Tuning, MergesSmallProblemsLevelByLevel) {
  int merged[2] = {0, 0};
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    Drawn drawn = clouds(20 + seed * 37 % 300, 1 + seed * 13 % 11, seed % 5 == 0 ? 200 : 0,
                         seed % 3 == 0 ? 0.8 : 1.2, seed);
    TransportProblem& problem = drawn.problem;
    problem.unmet_cost = 400;
    if (seed % 4 < 2) problem.radius = 15 + seed % 40;
    problem.demand.amounts[seed % 20] = 0;
    const double optimum = lemon_answer(drawn, false).objective.value();
    if (seed % 2 == 1) {
      problem.costs = list_arcs(problem);
      problem.geometry = Geometry::none;
      problem.demand.places = problem.supply.places = {};
    }
    const TransportResult result = solve_tuned(problem, merging_all());
    EXPECT_NEAR(result.objective.value() / optimum, 1, 1e-7) << seed;
    merged[seed % 2] += result.start == "merged" ? 1 : 0;
  }
  EXPECT_THAT(merged, testing::Each(testing::Gt(100)));
}

TEST(Tuning, LevelsAgreeWithLemonOnAwkwardProblems) {
  std::uint64_t merged = 0;
  for (std::uint64_t seed = 0; seed < draws(1500) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Drawn drawn = draw_problem(seed, seed % 10 == 0 ? 200 : 40);
    SolveOptions options;
    options.serve_max = seed % 3 == 0;
    const TransportResult result = solve_tuned(drawn.problem, merging_all(), options);
    expect_lemons_answer(drawn, result);
    merged += result.start == "merged" ? 1 : 0;
  }
  EXPECT_GT(merged, draws(500));
}

// With no lead, every site that takes its cheapest way rests, and few rounds leave many of them
// wrong.
TEST(Tuning, PricingWakesTheSitesThatRestWrongly) {
  transport::Tuning all_rest, none_rests;
  all_rest.finish.resting_lead = 0;
  none_rests.finish.resting_lead = kInfinity;
  std::uint64_t differ = 0;
  for (std::uint64_t seed = 0; seed < draws(1000) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Drawn drawn = draw_problem(seed + 7000, 40);
    SolveOptions options;
    options.serve_max = seed % 3 == 0;
    options.finish_after = 1 + seed % 4;
    const TransportResult result = solve_tuned(drawn.problem, all_rest, options);
    expect_lemons_answer(drawn, result);
    differ += result.pivots != solve_tuned(drawn.problem, none_rests, options).pivots ? 1 : 0;
  }
  EXPECT_GT(differ, draws(100));
}

}  // namespace
}  // namespace bdd::test
