// Runs on the emulated card, and on a real one if there is one.
#include <future>

#include "tests/support/batches.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/files.hpp"
#include "tests/support/plain_shard.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/rules.hpp"

namespace bdd::test {
namespace {

class OnGpu : public testing::Test {
 protected:
  void SetUp() override {
    const Devices devices = list_devices();
    if (devices.gpus.empty()) GTEST_SKIP() << devices.problem;
    options_.device = "0";
    options_.no_fallback = true;
    options_.streams = 3;
  }

  // With sites that have no demand, no capacity or nothing in reach.
  static TransportProblem ragged(std::uint64_t demand_sites, std::uint64_t supply_sites) {
    TransportProblem problem = georgia(demand_sites, supply_sites);
    for (std::size_t k = 0; k < demand_sites; k += 11) problem.demand.amounts[k] = 0;
    for (std::size_t k = 1; k < supply_sites; k += 13) problem.supply.amounts[k] = 0;
    problem.radius = 15;
    problem.unmet_cost = 30;
    return problem;
  }

  SolveOptions options_;
};

TEST_F(OnGpu, StepsInSharedMemoryFollowThePlainFormulas) {
  for (const std::uint64_t blocks : {1, 3, 40}) {
    options_.blocks = blocks;
    expect_plain_results(ragged(200, 300), options_);
  }
}

TEST_F(OnGpu, ScenariosEndAsTheirColdSolvesOnTheCpu) {
  options_.threads = 2;
  options_.finish_after = 2;  // Or the warm starts would need no card.
  for (std::uint64_t seed = 0; seed < 12 && !HasFailure(); ++seed)
    expect_cold_answers_of_scenarios(seed, 25, options_);
}

TEST_F(OnGpu, StackedInstancesEndAsTheirColdSolvesOnTheCpu) {
  std::vector<BatchItem> items{BatchItem::from_file("absent.bin")};
  for (std::uint64_t seed = 1; seed < 100; ++seed)
    items.push_back({"", [seed] {
                       return Problem(seed % 9 == 0 ? ragged(seed, 50)
                                                    : draw_problem(seed, 20).problem);
                     }});
  int stacked = 0;
  solve_batch(items, options_, [&](const BatchOutcome& outcome) {
    ASSERT_EQ(outcome.end.index(), outcome.index == 0 ? 0U : 1U);
    if (outcome.index == 0) return;
    const auto& [problem, got] = std::get<1>(outcome.end);
    const TransportResult cold = solve(problem);
    EXPECT_EQ(got.status, cold.status) << outcome.index;
    EXPECT_NEAR(got.objective.value_or(0), cold.objective.value_or(0),
                1e-9 * cold.objective.value_or(0));
    stacked += got.start == "stacked" ? 1 : 0;
  });
  EXPECT_GT(stacked, 30);
}

TEST_F(OnGpu, StepsOfLargeBlocksFollowThePlainFormulas) {
  options_.blocks = 5;
  expect_plain_results(ragged(1500, 900), options_, 0);
  // Blocks on either side of the limit, which cross it as their working sets grow.
  expect_plain_results(ragged(400, 400), options_, 14'000);
}

TEST_F(OnGpu, StepsAtFixedBorderPricesFollowThePlainFormulas) {
  options_.method = "subgradient";
  options_.partition = "bisection";
  options_.blocks = 3;
  expect_plain_results(ragged(200, 300), options_);
}

TEST_F(OnGpu, StepsFromEarlierFlowsFollowThePlainFormulas) {
  const TransportProblem problem = ragged(200, 300);
  const WarmStart start = state_after(problem, 5);
  options_.blocks = 3;
  options_.warm_start = &start;
  expect_plain_results(problem, options_);
}

TEST_F(OnGpu, FindsTheSameCommunitiesAsTheCpu) {
  const TransportProblem problem = ragged(200, 150);
  for (const char* method : {"community", "nearby", "kke"}) {
    options_.partition = method;
    options_.blocks = 4;
    SolveOptions on_cpu = options_;
    on_cpu.device = "cpu";
    const Partition found = partition(problem, options_);
    EXPECT_EQ(found.device, "cuda:0");
    EXPECT_EQ(found.block_of, partition(problem, on_cpu).block_of) << method;
  }
}

TEST_F(OnGpu, SubgradientClimbsAsOnTheCpu) {
  const TransportProblem problem = ragged(120, 120);
  options_.method = "subgradient";
  options_.partition = "kmeans";
  options_.blocks = 4;
  options_.step_scale = 0.005;
  options_.gap = 0;
  options_.block_tolerance = 0.005;
  options_.round_limit = 6;
  const TransportResult result = solve(problem, options_);
  options_.device = "cpu";
  const double bound = solve(problem, options_).bound.value();
  EXPECT_NEAR(result.bound.value(), bound, 0.01 * bound);
  EXPECT_THAT(verify(problem, result), testing::IsEmpty());
}

TEST_F(OnGpu, TreePricingFollowsThePlainScan) {
  options_.blocks = 2;
  for (const std::uint64_t suppliers : {1, 16, 17, 256, 5000}) {
    expect_plain_results(ragged(50, suppliers), options_);
  }
}

TEST_F(OnGpu, TablePricingFollowsThePlainScanWholeOrInChunks) {
  options_.blocks = 4;
  for (TransportProblem problem : {ragged(300, 400), ragged(40, 2000)}) {
    problem.costs = list_arcs(problem);
    problem.radius = 12;
    for (const std::size_t memory : {SIZE_MAX, std::size_t{20'000}, std::size_t{0}}) {
      expect_plain_results(problem, options_, SIZE_MAX, memory);
    }
  }
}

TEST_F(OnGpu, AgreesWithLemon) {
  for (std::uint64_t seed = 0; seed < draws(100) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    options_.serve_max = seed % 4 == 0;
    options_.blocks = 1 + seed % 3;
    expect_agreement(draw_problem(seed, 20), options_);
  }
}

TEST_F(OnGpu, RulesAgreeWithLemon) {
  options_.finish_after = 3;
  int on_the_card = 0;
  for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const Drawn drawn = draw_ruled_problem(seed, 20);
    const TransportResult result = solve(drawn.problem, options_);
    expect_lemons_ruled_answer(drawn, result);
    on_the_card += result.device == "cuda:0" ? 1 : 0;
  }
  EXPECT_GT(on_the_card, 25);
}

TEST_F(OnGpu, StartsAContendedProblemOnSampledArcs) {
  const Drawn drawn = clouds(220, 150, 200, 1.1, 1);
  expect_agreement(drawn, options_);
  const TransportResult result = solve(drawn.problem, options_);
  EXPECT_EQ(result.device, "cuda:0");
  options_.finish_after = 0;
  EXPECT_LT(3 * result.pivots, solve(drawn.problem, options_).pivots);
}

TEST_F(OnGpu, IsTheSameOnAnyNumberOfStreamsAndBesideAnotherSolve) {
  const TransportProblem problem = ragged(300, 300);
  options_.blocks = 6;
  options_.round_limit = 12;
  auto other = std::async(std::launch::async,
                          [&problem, options = options_] { return solve(problem, options); });
  options_.streams = 1;
  const TransportResult mine = solve(problem, options_), theirs = other.get();
  EXPECT_EQ(mine.device, "cuda:0");
  EXPECT_EQ(mine.objective, theirs.objective);
  EXPECT_TRUE(mine.supplier_prices == theirs.supplier_prices);
}

TEST_F(OnGpu, GeneralProgramsAgreeWithBruteForce) {
  for (std::uint64_t seed = 0; seed < 40 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    options_.partition = seed % 2 == 0 ? "none" : "singletons";
    expect_enumerated_answer(draw_program(seed), options_);
  }
}

TEST_F(OnGpu, SolvesAKnapsackInBlocksByBothMethods) {
  const LinearProgram program = generate(KnapsackRecipe{1, 40, 12, 4, 0.8, 0.01});
  options_.partition = "community";
  SolveOptions on_cpu;
  on_cpu.device = "cpu";
  const double optimum = solve(program, on_cpu).objective.value();
  EXPECT_EQ(expect_optimum(program, optimum, options_).blocks, 4U);
  options_.method = "subgradient";
  options_.reference_objective = optimum;
  options_.round_limit = 200;
  const LpResult result = solve(program, options_);
  EXPECT_EQ(result.status, Status::gap_reached);
  EXPECT_EQ(result.device, "cuda:0");
}

TEST_F(OnGpu, PassesTheSelfTest) {
  const std::vector<DeviceCheck> checks = self_test("0");
  EXPECT_GE(checks.size(), 5U);
  for (const DeviceCheck& check : checks) EXPECT_EQ(check.failure, "") << check.name;
}

class CaseOnGpu : public OnGpu, public testing::WithParamInterface<const char*> {};

TEST_P(CaseOnGpu, ReachesTheKnownOptimumWithHelpFromTheRounds) {
  REQUIRE_SHARED();
  const Case known = shared_case(GetParam());
  const TransportResult result = solve(known.problem, options_);
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value(), known.objective, 1e-9 * known.objective);
  EXPECT_GT(result.blocks, 3U);
  // A small problem goes to the finish early, so the rounds must be asked for.
  options_.finish_after = 80;
  const std::uint64_t pivots = solve(known.problem, options_).pivots;
  options_.finish_after = 0;
  EXPECT_LT(3 * pivots, solve(known.problem, options_).pivots);
}

INSTANTIATE_TEST_SUITE_P(Small, CaseOnGpu, testing::Values("ga-1000", "ga-hospitals", "chicago"));

}  // namespace
}  // namespace bdd::test
