#include <algorithm>
#include <numeric>

#include "kernels/cuda/lp/layout_memory.cuh"
#include "kernels/cuda/lp/shard.cuh"
#include "kernels/cuda/lp/step_kernels.cuh"
#include "kernels/cuda/peer_sums.cuh"
#include "kernels/cuda/row_sums.cuh"
#include "src/base/assert.hpp"

namespace bdd::cuda {

// The copies of all blocks, in the order of the blocks.
struct LpCopies {
  struct Copy {
    int block, number;
  };

  explicit LpCopies(const lp::Layout& layout) : border_starts(layout.border.shift.size() + 1, 0) {
    for (int b = 0; b < static_cast<int>(layout.blocks.size()); ++b) {
      int number = 0;
      for (const int line : layout.blocks[b].copy_borders) {
        all.push_back({b, number++});
        ++border_starts[line + 1];
      }
    }
    std::partial_sum(border_starts.begin(), border_starts.end(), border_starts.begin());
    by_border.resize(all.size());
    std::vector<int> next = border_starts;
    for (int k = 0; k < static_cast<int>(all.size()); ++k)
      by_border[next[layout.blocks[all[k].block].copy_borders[all[k].number]]++] = k;
  }

  std::vector<Copy> all;
  std::vector<int> border_starts, by_border;
};

// Some of one block's positions, counted through all blocks.
struct LpRun {
  std::size_t first, end;
};

static std::vector<LpRun> runs_of(const lp::Layout& layout) {
  constexpr std::size_t kLongest = 2048;
  std::vector<LpRun> runs;
  std::size_t first = 0;
  for (const lp::Block& block : layout.blocks) {
    for (const std::size_t end = first + block.rows.end; first < end; first = runs.back().end)
      runs.push_back({first, std::min(first + kLongest, end)});
  }
  return runs;
}

// Not in an unnamed namespace, and with public members, as nvcc's device lambdas require.
class CudaLpShard final : public LpShard {
 public:
  CudaLpShard(const GpuSettings& settings, const GpuFacts& card)
      : steps_(stream_, card.shared_memory),
        pool_(stream_, settings.streams, std::min(settings.shared_memory, card.shared_memory),
              card.multiprocessors),
        row_sums_(stream_),
        peer_sums_(stream_) {}

  void restart_with(const lp::Layout& layout) override {
    stream_.finish();
    const LpCopies copies(layout);
    const std::vector<LpRun> runs = runs_of(layout);
    const std::vector<float> ones(copies.all.size(), 1);
    Span<int> border_starts, by_border;
    Span<float> device_ones;
    memory_.load(stream_, [&] {
      views_.clear();
      for (const lp::Block& block : layout.blocks)
        views_.push_back(lp::view_of(block, layout.lockstep, memory_));
      border_ = lp::border_view_of(layout, memory_);
      blocks_ = memory_.span(views_);
      copies_ = memory_.span(copies.all);
      runs_ = memory_.span(runs);
      border_starts = memory_.span(copies.border_starts);
      by_border = memory_.span(copies.by_border);
      device_ones = memory_.span(ones);
    });
    border_lines_ = layout.border.shift.size();
    if (border_lines_ > 0)
      row_sums_.bind<float>(border_starts, by_border, device_ones, memory_.pool(lp::kClaims),
                            {border_.total_claim, border_lines_});
    peer_sums_.bind(layout.peers, layout.common);

    std::vector<BlockNeeds> needs;
    needs.reserve(layout.blocks.size());
    for (const lp::Block& block : layout.blocks) needs.push_back(LpSteps::needs_of(block));
    pool_.forget_graphs();
    pool_.deal(std::move(needs));
    rows_first_ = layout.rows_first;
    steps_before_ = 0;
    if (!layout.lockstep) apply_sums();
  }

  void take_steps(const Round& round) override {
    const Span<lp::BlockView> blocks = blocks_;
    const Span<LpCopies::Copy> copies = copies_;
    const lp::BorderView border = border_;
    stream_.for_each(copies.size, [=] __device__(int k) {
      lp::tie_copy(blocks[copies[k].block], copies[k].number, border);
    });
    sampled_ = round.keep_iterate;
    steps_.publish({blocks_, steps_before_, rows_first_, sampled_ || !border.lockstep});
    pool_.advance(steps_, round.steps);
    steps_before_ += round.steps;
  }

  void add_terms() override {
    if (border_lines_ == 0) return;
    const Span<lp::BlockView> blocks = blocks_;
    const Span<LpCopies::Copy> copies = copies_;
    const bool lockstep = border_.lockstep;
    stream_.for_each(copies.size, [=] __device__(int k) {
      lp::make_claim(blocks[copies[k].block], copies[k].number, lockstep);
    });
    row_sums_.run();
    peer_sums_.run(memory_.pool(lp::kClaims), {border_.total_claim, border_lines_});
  }

  void apply_sums() override {
    const lp::BorderView border = border_;
    const float pull = lp::pull_of(std::max<std::int64_t>(steps_before_ - 1, 0));
    stream_.for_each(border_lines_,
                     [=] __device__(int line) { lp::settle_line(border, line, pull); });
  }

  // A warp to a run. The host adds the threads' sums.
  lp::Changes changes() override {
    BDD_ASSERT(started() && sampled_);
    const Span<float> changes = memory_.pool(lp::kChange);
    arena_.fit(sums_, runs_.size * kWarp);
    const Span<LpRun> runs = runs_;
    const Span<double> sums = sums_;
    stream_.for_each(sums.size, [=] __device__(int thread) {
      const LpRun run = runs[thread / kWarp];
      double sum = 0;
      for (std::size_t k = run.first + thread % kWarp; k < run.end; k += kWarp)
        sum += double{changes[k]} * changes[k];
      sums[thread] = sum;
    });
    border_changes_.fetch(stream_, {border_.change, border_lines_});
    return {stream_.download(sums), border_changes_.begin()};
  }

  lp::Sample sample() override {
    BDD_ASSERT(started() && sampled_);
    iterate_ = stream_.download(memory_.pool(lp::kPdhg));
    lp::Sample sample{{}, iterate_.data()};
    for (const lp::BlockView& view : views_) {
      sample.blocks.push_back(sample.border);
      sample.border += view.rows.end;
    }
    return sample;
  }

 private:
  Stream stream_;
  LayoutMemory memory_;
  std::vector<lp::BlockView> views_;
  Span<lp::BlockView> blocks_;
  Span<LpCopies::Copy> copies_;
  lp::BorderView border_{};
  std::size_t border_lines_ = 0;
  Arena arena_;
  Span<LpRun> runs_;
  Span<double> sums_;
  Parcel<float> border_changes_;
  std::vector<float> iterate_;
  LpSteps steps_;
  StreamPool pool_;
  RowSums row_sums_;
  PeerSums peer_sums_;
  std::int64_t steps_before_ = 0;
  bool rows_first_ = false, sampled_ = true;
};

std::unique_ptr<LpShard> make_lp_shard(const GpuSettings& settings, const GpuFacts& card) {
  return std::make_unique<CudaLpShard>(settings, card);
}

}  // namespace bdd::cuda
