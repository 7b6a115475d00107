// Tuning that sends small problems down the paths of large and lopsided ones.
#include <map>

#include "src/transport/solve.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TEST(Tuning, ChangesTheStartButNeverTheOptimum) {
  transport::Tuning tuning;
  tuning.starts.min_suppliers_to_a_site = 3;
  tuning.starts.min_sites_to_a_supplier = 4;
  tuning.starts.min_tall_sites = 32;
  tuning.starts.min_contended_sites = 10;
  tuning.starts.contention = 2;
  tuning.working_set.candidates = 2;
  tuning.finish.first_candidates = 1;
  tuning.finish.simplex.max_sweeps = 1;
  std::map<std::string, int> starts;
  for (std::uint64_t seed = 0; seed < 240 && !HasFailure(); ++seed) {
    Drawn drawn = clouds(2 + seed * 7 % 90, 2 + seed * 13 % 70, seed % 2 == 0 ? 0 : 200,
                         seed % 3 == 0 ? 0.8 : 1.2, seed);
    drawn.problem.unmet_cost = 400;
    const SolveOptions options;
    TransportResult result;
    Monitor monitor(options, result);
    transport::solve(drawn.problem, {}, options, monitor, result, tuning);
    EXPECT_NEAR(result.objective.value() / lemon_answer(drawn, false).objective.value(), 1, 1e-7)
        << seed;
    ++starts[result.start];
  }
  for (const char* start : {"cold", "mirrored", "sampled", "contended"})
    EXPECT_GT(starts[start], 5) << start;
}

}  // namespace
}  // namespace bdd::test
