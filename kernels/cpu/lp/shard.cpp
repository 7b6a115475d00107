#include "kernels/cpu/lp/shard.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"
#include "src/base/picked.hpp"

namespace bdd::cpu {
namespace {

using lp::kLpSliceWidth;
using lp::PositionRange;

// With less work than this between two barriers, a thread costs more than it saves.
constexpr std::int64_t kEntriesForAThread = 15'000;

// Reads the layout in place, and keeps its own arrays from one restart to the next.
class HostMemory {
 public:
  void reuse() { used_ = 0; }

  template <class T>
  const T* read(const AlignedVector<T>& items) {
    return items.empty() ? nullptr : items.data();
  }
  float* copy(const AlignedVector<float>& items) { return (next() = items).data(); }
  float* zeros(std::size_t count, lp::Pool /*pool*/) {
    AlignedVector<float>& array = next();
    array.assign(count, 0);
    return array.data();
  }

 private:
  AlignedVector<float>& next() {
    if (used_ == arrays_.size()) arrays_.emplace_back();
    return arrays_[used_++];
  }

  std::vector<AlignedVector<float>> arrays_;
  std::size_t used_ = 0;
};

// Cuts a block's columns or rows into runs of about equal work.
std::vector<PositionRange> share_out(const lp::BlockView& block, PositionRange all, int parts) {
  const auto work_before = [&](int position) {
    return std::int64_t{block.slice_starts[position / kLpSliceWidth]} + position;
  };
  const std::int64_t before = work_before(all.first), work = work_before(all.end) - before;
  std::vector<PositionRange> runs;
  for (int part = 1, end = all.first; part <= parts; ++part) {
    const int first = end;
    while (work_before(end) < before + work * part / parts) end += kLpSliceWidth;
    runs.push_back({first, std::clamp(all.long_end, first, end), end});
  }
  return runs;
}

class CpuLpShard final : public LpShard {
 public:
  CpuLpShard(const SimdKernels& kernels, int threads)
      : kernels_(kernels), threads_(thread_count(threads)) {}

  void restart_with(const lp::Layout& layout) override {
    blocks_.resize(layout.blocks.size());
    entries_ = 0;
    for (const lp::Block& block : layout.blocks)
      entries_ += static_cast<std::int64_t>(block.values.size()) / 2;
    parallel_for(blocks_.size(), threads_for(1), [&](std::size_t b, int) {
      blocks_[b].memory.reuse();
      blocks_[b].view = lp::view_of(layout.blocks[b], layout.lockstep, blocks_[b].memory);
    });
    border_memory_.reuse();
    border_ = lp::border_view_of(layout, border_memory_);
    border_lines_ = static_cast<int>(layout.border.shift.size());
    steps_before_ = 0;
    rows_first_ = layout.rows_first;
    if (!layout.lockstep) apply_sums();
    find_common_claims(layout);

    const int sharing = threads_for(1);
    for (BlockState& block : blocks_) {
      const lp::BlockView& view = block.view;
      const std::int64_t entries = view.slice_starts[view.rows.end / kLpSliceWidth] / 2;
      const bool shared = sharing > 1 && entries * sharing > entries_ * 3 / 2;
      block.column_runs = share_out(view, view.columns, shared ? sharing : 0);
      block.row_runs = share_out(view, view.rows, shared ? sharing : 0);
    }
  }

  void take_steps(const Round& round) override {
    sampled_ = round.keep_iterate;
    parallel_for(blocks_.size(), threads_for(round.steps), [&](std::size_t b, int) {
      if (blocks_[b].column_runs.empty())
        take_round(blocks_[b], [&] { step_alone(blocks_[b].view, round); });
    });
    for (BlockState& block : blocks_) {
      if (!block.column_runs.empty()) take_round(block, [&] { step_together(block, round); });
    }
    steps_before_ += round.steps;
  }

  void add_terms() override {
    std::fill_n(border_.total_claim, border_lines_, 0);
    for (const BlockState& block : blocks_) {
      const lp::BlockView& b = block.view;
      for (int copy = 0; copy < b.copies; ++copy)
        border_.total_claim[b.copy_borders[copy]] += b.claim[copy];
    }
    if (peers_ == nullptr) return;
    std::vector<float> claims(common_claims_.size());
    for (std::size_t k = 0; k < claims.size(); ++k) claims[k] = *common_claims_[k];
    const std::vector<float> sums = peers_->add_up(claims);
    for (std::size_t k = 0; k < sums.size(); ++k) border_.total_claim[common_lines_[k]] = sums[k];
  }

  void apply_sums() override {
    const float pull = lp::pull_of(std::max<std::int64_t>(steps_before_ - 1, 0));
    const lp::BorderView border = border_;
    for (int line = 0; line < border_lines_; ++line) lp::settle_line(border, line, pull);
  }

  lp::Changes changes() override {
    BDD_ASSERT(started() && sampled_);
    lp::Changes changes{{}, border_.change};
    for (const BlockState& block : blocks_) changes.of_blocks.push_back(block.squared_change);
    return changes;
  }

  lp::Sample sample() override {
    BDD_ASSERT(started() && sampled_);
    lp::Sample sample{{}, border_.pdhg};
    for (const BlockState& block : blocks_) sample.blocks.push_back(block.view.pdhg);
    return sample;
  }

 private:
  struct BlockState {
    HostMemory memory;
    lp::BlockView view;
    std::vector<PositionRange> column_runs, row_runs;  // Empty if one thread takes the whole block.
    double squared_change;
  };

  void find_common_claims(const lp::Layout& layout) {
    peers_ = layout.peers;
    if (peers_ == nullptr) return;
    std::vector<const float*> claims;
    for (const BlockState& block : blocks_) {
      for (int copy = 0; copy < block.view.copies; ++copy)
        claims.push_back(block.view.claim + copy);
    }
    common_claims_ = picked(claims, layout.common.copies);
    common_lines_ = layout.common.lines;
  }

  int threads_for(int steps) const {
    return static_cast<int>(
        std::clamp<std::int64_t>(entries_ * steps / kEntriesForAThread, 1, threads_));
  }

  // The block's own parts of the exchange wait for this, where its arrays are in the cache.
  template <class Steps>
  void take_round(BlockState& block, const Steps& steps) const {
    const lp::BlockView b = block.view;
    const lp::BorderView border = border_;
    for (int copy = 0; copy < b.copies; ++copy) lp::tie_copy(b, copy, border);
    steps();
    for (int copy = 0; copy < b.copies; ++copy) lp::make_claim(b, copy, border.lockstep);
    if (sampled_) block.squared_change = lp::sum_of_squares(b.change, b.rows.end);
  }

  // Calls take(of columns, the half step) for each half of each step.
  template <class Take>
  void for_each_half(const Round& round, const Take& take) const {
    for (int step = 0; step < round.steps; ++step) {
      const bool keep_pdhg = step + 1 == round.steps && (round.keep_iterate || !border_.lockstep);
      for (const bool first : {true, false}) {
        take(first != rows_first_, lp::half_step_of(steps_before_ + step, first, keep_pdhg));
      }
    }
  }

  void take_half(const lp::BlockView& block, bool of_columns, PositionRange range,
                 lp::HalfStep half) const {
    (of_columns ? kernels_.step_lp_columns : kernels_.step_lp_rows)(block, range, half);
  }

  void step_alone(const lp::BlockView& block, const Round& round) const {
    for_each_half(round, [&](bool of_columns, lp::HalfStep half) {
      take_half(block, of_columns, of_columns ? block.columns : block.rows, half);
    });
  }

  void step_together(const BlockState& block, const Round& round) const {
    const auto parts = static_cast<int>(block.column_runs.size());
#pragma omp parallel num_threads(start_thread_pool(parts))
    for_each_half(round, [&](bool of_columns, lp::HalfStep half) {
#pragma omp for schedule(static)
      for (int part = 0; part < parts; ++part) {
        take_half(block.view, of_columns, (of_columns ? block.column_runs : block.row_runs)[part],
                  half);
      }
    });
  }

  const SimdKernels& kernels_;
  int threads_;
  std::vector<BlockState> blocks_;
  HostMemory border_memory_;
  lp::BorderView border_{};
  int border_lines_ = 0;
  Peers* peers_ = nullptr;
  std::vector<const float*> common_claims_;
  std::vector<std::uint32_t> common_lines_;
  std::int64_t entries_ = 0, steps_before_ = 0;
  bool rows_first_ = false, sampled_ = true;
};

}  // namespace

std::unique_ptr<LpShard> make_lp_shard(const SimdKernels& kernels, int threads) {
  return std::make_unique<CpuLpShard>(kernels, threads);
}

}  // namespace bdd::cpu
