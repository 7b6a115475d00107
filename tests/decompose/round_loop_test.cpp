#include "src/decompose/round_loop.hpp"

#include <gmock/gmock.h>

#include <thread>

#include "src/decompose/exchange.hpp"

namespace bdd::test {
namespace {

// Writes a letter for each call: Advance, Sum, Border and Check.
class Recorder final : public Shard, public RestartControl {
 public:
  Round plan_round(bool last) override { return {3, last}; }
  bool check_due() const override { return rounds_ % 2 == 0; }
  std::optional<Status> check() override {
    if (calls.empty() || calls.back() != 'C') calls += 'C';
    note_restart();
    return std::nullopt;
  }
  bool ready_to_finish() const override { return rounds_ == 5; }

  std::string calls;

 private:
  void take_steps(const Round& round) override {
    calls += round.keep_iterate ? 'A' : 'a';
    ++rounds_;
  }
  void add_terms() override { calls += 'S'; }
  void apply_sums() override { calls += 'B'; }

  int rounds_ = 0;
};

TEST(RoundLoop, ChecksWhenDueAndBeforeTheFinish) {
  const SolveOptions options;
  Summary summary;
  Monitor monitor(options, summary);
  Recorder blocks;
  EXPECT_EQ(run_proximal(blocks, blocks, monitor), std::nullopt);
  EXPECT_EQ(blocks.calls, "CaSBaSBCaSBaSBCaSBC");
  EXPECT_EQ(summary.steps, 15U);
}

TEST(RoundLoop, KeepsAndChecksTheLastIterateAtARoundLimit) {
  SolveOptions options;
  options.round_limit = 3;
  Summary summary;
  Monitor monitor(options, summary);
  Recorder blocks;
  EXPECT_EQ(run_proximal(blocks, blocks, monitor), Status::round_limit);
  EXPECT_EQ(blocks.calls, "CaSBaSBCASBC");
}

TEST(Shard, RefusesCallsOutOfOrder) {
  if (!kAssertions) GTEST_SKIP() << "assertions run in the sanitizer build";
  Recorder blocks;
  EXPECT_THROW(blocks.advance({}), Error);
  blocks.check();
  EXPECT_THROW(exchange(blocks), Error);
  blocks.advance({});
  EXPECT_THROW(blocks.apply_border(), Error);
  blocks.sum_border_terms();
  EXPECT_THROW(blocks.advance({}), Error);
}

// Its repair takes longer than the grace that follows a time limit.
class SlowRepair final : public Relaxation {
 public:
  double solve_blocks() override { return 0; }
  void step_multipliers(double /*step*/) override {}
  void repair(const Limits& limits) override {
    cut_at_once = limits.reached().has_value();
    std::this_thread::sleep_for(std::chrono::milliseconds(450));
    cut_later = limits.reached().has_value();
  }
  WarmStart state() const override { return {}; }
  std::optional<double> objective() const override { return std::nullopt; }
  std::optional<double> bound() const override { return 0; }

  bool cut_at_once = false, cut_later = false;
};

TEST(LastRepair, IsCutShortOnlyAfterATimeLimitOrAnInterrupt) {
  const std::atomic<bool> interrupted{true};
  for (const Status stop : {Status::round_limit, Status::time_limit, Status::interrupted}) {
    SolveOptions options;
    options.round_limit = 0;
    if (stop == Status::time_limit) options.time_limit = 0;
    if (stop == Status::interrupted) options.interrupt = &interrupted;
    Summary summary;
    Monitor monitor(options, summary);
    SlowRepair relaxation;
    EXPECT_EQ(run_subgradient(relaxation, options, monitor), stop);
    EXPECT_FALSE(relaxation.cut_at_once);
    EXPECT_EQ(relaxation.cut_later, stop != Status::round_limit);
  }
}

}  // namespace
}  // namespace bdd::test
