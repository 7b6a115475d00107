// What only the emulated card can show: failures, and the calls that a solve makes.
#include "tests/emulator/emulator.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

class Emulated : public testing::Test {
 protected:
  Emulated() {
    emulator::reset();
    options_.device = "0";
    options_.no_fallback = true;
  }
  ~Emulated() override { emulator::reset(); }

  static std::uint64_t calls(const char* name) {
    const auto& all = emulator::counts().calls_by_name;
    return all.count(name) > 0 ? all.at(name) : 0;
  }

  emulator::Setup setup_;
  SolveOptions options_;
};

TEST_F(Emulated, TheRanksOfAHostTakeItsCardsInTurn) {
  setup_.devices = 3;
  emulator::reset(setup_);
  options_.device = "1";
  std::vector<std::string> names;
  names.reserve(4);
  for (options_.card_offset = 0; options_.card_offset < 4; ++options_.card_offset)
    names.push_back(solve(towns(), options_).device);
  EXPECT_THAT(names, testing::ElementsAre("cuda:1", "cuda:2", "cuda:0", "cuda:1"));
}

TEST_F(Emulated, EachReasonForNoGpuHasItsOwnMessage) {
  const auto expect_reason = [&](const auto& change, const std::string& words) {
    emulator::Setup setup;
    SolveOptions options = options_;
    change(setup, options);
    emulator::reset(setup);
    EXPECT_THAT(error_of<DeviceError>([&] { solve(towns(), options); }), HasSubstr(words));
    std::string warnings;
    options.no_fallback = false;
    options.on_warning = [&](const std::string& warning) { warnings += warning; };
    const TransportResult result = solve(towns(), options);
    EXPECT_EQ(result.device, "cpu");
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_THAT(warnings, HasSubstr(words));
  };
  expect_reason([](auto& s, auto&) { s.driver_version = 0; }, "no NVIDIA driver");
  expect_reason([](auto& s, auto&) { s.driver_version = 11040; }, "too old: it supports CUDA 11.4");
  expect_reason([](auto& s, auto&) { s.devices = 0; }, "finds no GPU");
  expect_reason([](auto&, auto& o) { o.device = "1"; }, "no such GPU; the highest index is 0");
  expect_reason([](auto& s, auto&) { s.generation = 61; }, "not supported: it is sm_61");
  expect_reason([](auto& s, auto&) { s.has_code = false; }, "has no code for it");
  expect_reason([](auto& s, auto&) { s.memory = 1000; }, "out of memory");
}

TEST_F(Emulated, AutoOpensTheCardOnlyForEnoughWorkAndSaysWhy) {
  std::string notes, warnings;
  SolveOptions options;
  options.threads = 1;
  options.on_note = [&](const std::string& note) { notes += note; };
  options.on_warning = [&](const std::string& warning) { warnings += warning; };
  const TransportProblem problem = georgia(700, 700);
  EXPECT_EQ(solve(problem, options).device, "cpu");
  EXPECT_EQ(emulator::counts().calls, 0U);
  EXPECT_THAT(notes, HasSubstr("too little to open one for"));

  options.method = "subgradient";
  options.partition = "bisection";
  options.round_limit = 1;
  options.block_tolerance = 0.1;
  EXPECT_EQ(solve(problem, options).device, "cuda:0");
  setup_.has_code = false;
  emulator::reset(setup_);
  EXPECT_EQ(solve(problem, options).device, "cpu");
  EXPECT_THAT(warnings, HasSubstr("cannot use the GPU: the card is not supported"));
}

TEST_F(Emulated, ACardThatWasGivenNoWorkIsNotNamed) {
  const TransportProblem problem = georgia(100, 100);
  const TransportResult cold = solve(problem, options_);
  EXPECT_EQ(cold.device, "cuda:0");
  WarmStart start{cold.supplier_prices, {}, {}};
  for (const Flow& flow : cold.flows)
    start.flows.push_back({flow.demand, flow.supplier, flow.amount});
  options_.warm_start = &start;
  EXPECT_EQ(solve(problem, options_).device, "cpu");
}

TEST_F(Emulated, BlocksSpreadOverTheStreamsAndUseTheCardsSharedMemory) {
  setup_.shared_memory = 99 << 10;
  setup_.multiprocessors = 4;
  emulator::reset(setup_);
  options_.streams = 3;
  options_.round_limit = 4;
  EXPECT_EQ(solve(georgia(1800, 1800), options_).blocks, 6U);
  EXPECT_EQ(emulator::counts().streams_with_kernels.size(), 1U + 3);
  EXPECT_EQ(emulator::counts().launches_over_48k, 4U * 3);
  EXPECT_EQ(calls("cudaGraphLaunch"), 0U);
  EXPECT_EQ(calls("cusparseSpMV"), 4U);
}

TEST_F(Emulated, BlocksStayInSharedMemoryForAnyNumberOfCandidates) {
  setup_.multiprocessors = 1;
  options_.round_limit = 25;
  for (const int kilobytes : {64, 99, 227}) {
    for (const auto& [sites, suppliers] :
         {std::pair{1000, 300}, {900, 900}, {500, 1500}, {300, 2400}, {150, 3000}}) {
      setup_.shared_memory = kilobytes << 10;
      emulator::reset(setup_);
      TransportProblem problem = georgia(sites, suppliers);
      problem.unmet_cost = 100;
      options_.finish_after = 100;
      EXPECT_GT(solve(problem, options_).rounds, 10U);
      EXPECT_EQ(calls("cudaGraphLaunch"), 0U) << kilobytes << " kB, " << sites << " sites";
    }
  }
}

TEST_F(Emulated, ALargeBlockIsOneGraphForTheWholeSolve) {
  options_.blocks = 2;
  options_.round_limit = 10;
  solve(georgia(1200, 1200), options_);
  EXPECT_EQ(calls("cudaGraphInstantiate"), 2U);
  EXPECT_EQ(calls("cudaGraphLaunch"), 2U * 10);
}

TEST_F(Emulated, RoundsBetweenPricingsNeitherCopyNorWaitNorAllocate) {
  const TransportProblem problem = georgia(300, 300);
  options_.finish_after = 100;
  const auto traffic = [&](std::uint64_t rounds) {
    emulator::reset();
    options_.round_limit = rounds;
    solve(problem, options_);
    return std::tuple(calls("cudaMemcpyAsync"), calls("cudaStreamSynchronize"),
                      calls("cudaMalloc"));
  };
  EXPECT_EQ(traffic(15), traffic(18));
}

TEST_F(Emulated, APricingTakesFewLaunchesAndWaits) {
  options_.streams = 4;
  const Throughput figures = measure_throughput(georgia(600, 5000), options_);
  EXPECT_THAT(figures.calls_of_a_round.value(), testing::FieldsAre(4 + 3, 0));
  EXPECT_THAT(figures.calls_of_a_pricing.value(), testing::FieldsAre(testing::Le(64), 4));
}

TEST_F(Emulated, TheInstancesOfABatchShareTheirLaunches) {
  const auto launches_of_a_round = [&](std::uint64_t count) {
    std::vector<BatchItem> items;
    items.reserve(count);
    for (std::uint64_t k = 0; k < count; ++k)
      items.push_back({"", [k] { return Problem(georgia(150 + k, 100)); }});
    emulator::reset();
    options_.streams = 2;
    std::uint64_t rounds = 0;
    solve_batch(items, options_, [&](const BatchOutcome& outcome) {
      const TransportResult& result = std::get<1>(outcome.end).result;
      EXPECT_EQ(result.device, "cuda:0");
      rounds = std::max(rounds, result.rounds);
    });
    return static_cast<double>(emulator::launches()) / static_cast<double>(rounds);
  };
  EXPECT_LT(launches_of_a_round(64), 1.2 * launches_of_a_round(1));
}

TEST_F(Emulated, ATableIsUploadedOnceIfItFitsAndElseStreamed) {
  TransportProblem problem = georgia(100, 4000);
  problem.radius = 200;
  problem.costs = list_arcs(problem);
  const std::uint64_t bytes = 12 * problem.costs->arcs();
  options_.round_limit = 2;
  const TransportResult whole = solve(problem, options_);
  EXPECT_LT(emulator::counts().bytes_to_device, bytes + bytes / 4);
  setup_.memory = bytes;
  emulator::reset(setup_);
  EXPECT_EQ(solve(problem, options_).bound, whole.bound);
  EXPECT_GT(emulator::counts().bytes_to_device, 2 * bytes);
}

TEST_F(Emulated, TheOrderOfThreadsAndStreamsChangesNothing) {
  const TransportProblem problem = georgia(400, 300);
  options_.round_limit = 8;
  const TransportResult first = solve(problem, options_);
  for (setup_.seed = 2; setup_.seed < 6; ++setup_.seed) {
    emulator::reset(setup_);
    EXPECT_TRUE(solve(problem, options_).supplier_prices == first.supplier_prices);
  }
}

TEST_F(Emulated, AFailureAtEachCallOfAGeneralSolveEndsCleanly) {
  const LinearProgram program = program_from("min x + y\nst\n x + 2 y >= 2\n 3 x + y >= 3\nend");
  options_.partition = "singletons";
  options_.local_steps = 10;
  options_.round_limit = 3;
  solve(program, options_);
  int kept = 0;
  const std::uint64_t all_calls = emulator::counts().calls;
  for (setup_.fail_at = 1; setup_.fail_at <= all_calls && !HasFailure(); ++setup_.fail_at) {
    emulator::reset(setup_);
    error_of<DeviceError>([&] {
      const LpResult result = solve(program, options_);
      EXPECT_THAT(verify(program, result), IsEmpty());
      kept += result.status == Status::device_error ? 1 : 0;
    });
    EXPECT_EQ(emulator::live_objects(), 0U) << setup_.fail_at;
  }
  EXPECT_GT(kept, 20);
}

class Failing : public Emulated, public testing::WithParamInterface<bool> {};

// The lasting fault meets the tree and resident blocks; the passing one a streamed table and
// graphs.
TEST_P(Failing, AtEachCallInTurnEndsCleanly) {
  TransportProblem problem = georgia(24, 20);
  problem.radius = 150;
  setup_.failure_sticks = GetParam();
  if (!setup_.failure_sticks) {
    problem.costs = list_arcs(problem);
    setup_.shared_memory = 1000;
    setup_.memory = 62'000;
  }
  options_.blocks = options_.streams = 2;
  options_.finish_after = 1;
  emulator::reset(setup_);
  const double optimum = solve(problem, options_).objective.value();
  ASSERT_EQ(calls("cudaGraphLaunch") > 0, !setup_.failure_sticks);
  ASSERT_GT(calls("cusparseSpMV"), 0U);

  int refused = 0, kept = 0;
  const std::uint64_t all_calls = emulator::counts().calls;
  for (setup_.fail_at = 1; setup_.fail_at <= all_calls && !HasFailure(); ++setup_.fail_at) {
    SCOPED_TRACE("call " + std::to_string(setup_.fail_at));
    emulator::reset(setup_);
    try {
      const TransportResult result = solve(problem, options_);
      EXPECT_THAT(verify(problem, result, 1), IsEmpty());
      if (result.status == Status::optimal) {  // Only a release failed.
        EXPECT_DOUBLE_EQ(result.objective.value(), optimum);
      } else {
        ++kept;
        EXPECT_EQ(result.status, Status::device_error);
        EXPECT_THAT(result.message, HasSubstr("the best result so far is kept"));
        EXPECT_GT(result.bound.value(), 0);
        EXPECT_GE(result.objective.value(), optimum * (1 - 1e-12));
      }
    } catch (const DeviceError&) {
      ++refused;
    }
    EXPECT_EQ(emulator::live_objects(), 0U);
  }
  EXPECT_GT(refused, 100);
  EXPECT_GT(kept, 50);
}

INSTANTIATE_TEST_SUITE_P(Sticky, Failing, testing::Bool());

}  // namespace
}  // namespace bdd::test
