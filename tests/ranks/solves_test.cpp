// Ranks as threads of one process, where the sanitizers see them and the blocks can be small.
#include <map>
#include <mutex>
#include <thread>

#include "src/api/follow.hpp"
#include "src/lp/solve.hpp"
#include "tests/support/block_programs.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

struct Mailboxes {
  std::mutex mutex;
  std::map<std::pair<int, int>, std::deque<Message>> by_rank_and_channel;
};

class ThreadRanks final : public Ranks {
 public:
  ThreadRanks(Mailboxes& boxes, int rank, int count) : boxes_(boxes) {
    rank_ = rank_on_host_ = rank;
    count_ = count;
  }

 private:
  void post(int to, Channel channel, std::vector<char> bytes) override {
    const std::lock_guard lock(boxes_.mutex);
    Message& message = boxes_.by_rank_and_channel[{to, channel}].emplace_back();
    message.bytes = std::move(bytes);
    message.sender = rank_;
  }
  bool all_have_left() override { return true; }
  std::optional<Message> fetch(int from, Channel channel) override {
    std::this_thread::yield();
    const std::lock_guard lock(boxes_.mutex);
    std::deque<Message>& box = boxes_.by_rank_and_channel[{rank_, channel}];
    const auto found = std::find_if(box.begin(), box.end(), [&](const Message& message) {
      return from == kAnyRank || message.sender == from;
    });
    if (found == box.end()) return std::nullopt;
    Message message = std::move(*found);
    box.erase(found);
    return message;
  }

  Mailboxes& boxes_;
};

// Rank 0, and the threads that follow it for as long as it lives.
class RankTeam {
 public:
  explicit RankTeam(int count) : first_(boxes_, 0, count) {
    for (int rank = 1; rank < count; ++rank) {
      others_.emplace_back([this, rank, count] {
        ThreadRanks ranks(boxes_, rank, count);
        follow_rank_zero(ranks, [] {});
        ranks.part();
      });
    }
  }
  ~RankTeam() {
    first_.part();
    for (std::thread& other : others_) other.join();
  }

  Ranks& first() { return first_; }

 private:
  Mailboxes boxes_;
  ThreadRanks first_;
  std::vector<std::thread> others_;
};

template <class Solve>
void expect_the_same_on_any_ranks(SolveOptions options, const Solve& figures_of) {
  options.device = "cpu";
  options.threads = 1;
  const auto alone = figures_of(options);
  for (const int count : {2, 5}) {
    RankTeam team(count);
    options.ranks = &team.first();
    EXPECT_EQ(figures_of(options), alone) << count << " ranks";
    EXPECT_GT(team.first().traffic().round_messages, 0);
  }
}

// The cuts move with the working set, so pieces change hands.
TEST(Ranks, GiveTheBitsOfOneForAnLp) {
  enum Way { kRounds, kFinish, kHeavyBorder, kLocalSteps, kSubgradient, kWays };
  for (std::uint64_t seed = 0; seed < 2 * std::uint64_t{kWays}; ++seed) {
    SCOPED_TRACE(seed);
    const std::uint64_t way = seed / 2;
    const bool columns_link = seed % 2 == 0 && way != kSubgradient;
    const LinearProgram program =
        plant_blocks({seed, 30, columns_link ? 0U : 3U, columns_link ? 4U : 0U}).program;
    lp::Tuning tuning;
    tuning.min_entries_for_blocks = tuning.min_entries_to_cut = 0;
    tuning.block_entries = 150;
    tuning.max_steps_in_a_round = tuning.max_rounds_of_a_repair = 200;
    tuning.max_copies = way == kHeavyBorder ? 0 : 1;
    SolveOptions options;
    options.round_limit = way == kSubgradient ? 3 : 600;
    if (way == kFinish) options.finish_after = 200;
    if (way == kLocalSteps) options.local_steps = 3;
    if (way == kSubgradient) options.method = "subgradient";
    expect_the_same_on_any_ranks(options, [&](const SolveOptions& given) {
      LpResult result;
      Monitor monitor(given, result);
      lp::solve(program, program, {}, given, monitor, result, tuning);
      return std::tuple(result.status, result.steps, result.pivots, result.values, result.duals);
    });
  }
}

TEST(Ranks, GiveTheBitsOfOneForATransportationProblem) {
  Recipe recipe;
  recipe.state = "georgia";
  recipe.demand_sites = recipe.supply_sites = 300;
  const TransportProblem problem = generate(recipe);
  SolveOptions options;
  options.blocks = 7;
  options.finish_after = 30;
  expect_the_same_on_any_ranks(options, [&](const SolveOptions& given) {
    const TransportResult result = solve(problem, given);
    return std::tuple(result.status, result.objective, result.bound, result.steps, result.pivots);
  });
}

}  // namespace
}  // namespace bdd::test
