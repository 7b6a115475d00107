#include "kernels/cpu/lp/shard.hpp"

#include <algorithm>
#include <cstdlib>
#include <numeric>

#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"

namespace bdd::cpu {
namespace {

using lp::BlockShape;
using lp::kLpSliceWidth;
using lp::PositionRange;

// With less work than this between two barriers, a thread costs more than it saves.
constexpr std::int64_t kEntriesForAThread = 15'000;

// Arrays that start at a cache line, so that no vector straddles two.
class HostMemory {
 public:
  template <class T>
  T* copy(const std::vector<T>& items) {
    T* array = make<T>(items.size());
    std::copy(items.begin(), items.end(), array);
    return array;
  }
  double* zeros(std::size_t count) { return copy(std::vector<double>(count)); }

 private:
  struct alignas(64) Line {
    unsigned char bytes[64];
  };

  template <class T>
  T* make(std::size_t count) {
    return reinterpret_cast<T*>(arrays_.emplace_back(count * sizeof(T) / sizeof(Line) + 1).data());
  }

  std::vector<std::vector<Line>> arrays_;
};

// Cuts all positions into runs of about equal work.
std::vector<PositionRange> share_out(const lp::SlicedMatrix& matrix, int parts) {
  const auto slices = static_cast<int>(matrix.slice_starts.size() - 1);
  const auto work_before = [&](int slice) {
    return matrix.slice_starts[slice] + std::int64_t{3} * kLpSliceWidth * slice;
  };
  std::vector<PositionRange> runs;
  for (int part = 1, end = 0; part <= parts; ++part) {
    const int first = end;
    while (work_before(end) < work_before(slices) * part / parts) ++end;
    runs.push_back({first * kLpSliceWidth, (end - first) * kLpSliceWidth});
  }
  return runs;
}

class CpuLpShard final : public LpShard {
 public:
  CpuLpShard(const lp::Layout& layout, const SimdKernels& kernels, int threads)
      : kernels_(kernels),
        view_(lp::make_view(layout, memory_)),
        blocks_(layout.blocks),
        border_starts_(layout.border_starts),
        columns_(static_cast<int>(layout.cost.size())),
        rows_(static_cast<int>(layout.row_lower.size())),
        entries_(static_cast<std::int64_t>(layout.by_column.values.size())),
        threads_(thread_count(threads)) {
    std::stable_sort(blocks_.begin(), blocks_.end(), [](const BlockShape& a, const BlockShape& b) {
      return a.entries > b.entries;
    });
    const int sharing = threads_for(1);
    if (sharing > 1 && std::int64_t{blocks_.front().entries} * sharing > entries_ * 3 / 2) {
      column_runs_ = share_out(layout.by_column, sharing);
      row_runs_ = share_out(layout.by_row, sharing);
    }
  }

  // Calls body(view, row, its first copy, its last copy + 1).
  template <class Body>
  void for_each_border_row(const Body& body) {
    const int threads = copies() > kEntriesForAThread ? threads_ : 1;
    parallel_chunks(border_starts_.size() - 1, threads, [&, v = view_](const Chunk& chunk) {
      for (std::size_t row = chunk.begin; row < chunk.end; ++row) {
        body(v, row, border_starts_[row], border_starts_[row + 1]);
      }
    });
  }

  void take_steps(const Round& round) override {
    const int steps = round.steps;
    const bool sampled = sampled_ = round.keep_iterate;
    const bool keep_prices = sampled || copies() > 0;
    if (column_runs_.empty()) {
      parallel_for(blocks_.size(), threads_for(steps), [&](std::size_t b, int) {
        for (int step = 0; step < steps; ++step) {
          const double weight = lp::anchor_weight(steps_before_ + step);
          const bool last = step + 1 == steps;
          kernels_.step_lp_columns(view_, blocks_[b].columns, weight, last && sampled);
          kernels_.step_lp_rows(view_, blocks_[b].rows, weight, last && keep_prices);
        }
      });
    } else {
      share_steps(steps, sampled, keep_prices);
    }
    steps_before_ += steps;
  }

  void add_terms() override {
    for_each_border_row([](const lp::View& v, std::size_t row, int first, int end) {
      for (int copy = first; copy < end; ++copy) lp::make_claim(v, copy);
      v.total_claim[row] = std::accumulate(v.claim + first, v.claim + end, 0.0);
    });
  }

  void apply_sums() override {
    const double weight = lp::anchor_weight(steps_before_ - 1);
    for_each_border_row(
        [weight, sampled = sampled_](const lp::View& v, std::size_t, int first, int end) {
          for (int copy = first; copy < end; ++copy) lp::settle_claim(v, copy, weight, sampled);
        });
  }

  lp::Sample sample() override {
    BDD_ASSERT(started() && sampled_);
    return {{view_.value.pdhg, view_.value.pdhg + columns_},
            {view_.value.change, view_.value.change + columns_},
            {view_.price.pdhg, view_.price.pdhg + rows_},
            {view_.price.change, view_.price.change + rows_}};
  }

  void restart_with(const lp::StepRule& rule) override {
    view_.rule = rule;
    steps_before_ = 0;
    for (int position = 0; position < columns_; ++position) lp::restart_column(view_, position);
    for (int position = 0; position < rows_; ++position) lp::restart_row(view_, position);
    for (int copy = 0; copy < copies(); ++copy) lp::restart_copy(view_, copy);
  }

  void set_costs(const std::vector<double>& by_position) override {
    BDD_ASSERT(by_position.size() == static_cast<std::size_t>(columns_));
    std::copy(by_position.begin(), by_position.end(), view_.cost);
  }

 private:
  int copies() const { return border_starts_.back(); }
  int threads_for(int steps) const {
    return static_cast<int>(
        std::clamp<std::int64_t>(entries_ * steps / kEntriesForAThread, 1, threads_));
  }

  void share_steps(int steps, bool keep_values, bool keep_prices) {
    const auto parts = static_cast<int>(column_runs_.size());
#pragma omp parallel num_threads(start_thread_pool(parts))
    for (int step = 0; step < steps; ++step) {
      const double weight = lp::anchor_weight(steps_before_ + step);
      const bool last = step + 1 == steps;
#pragma omp for schedule(static)
      for (int part = 0; part < parts; ++part) {
        kernels_.step_lp_columns(view_, column_runs_[part], weight, last && keep_values);
      }
#pragma omp for schedule(static)
      for (int part = 0; part < parts; ++part) {
        kernels_.step_lp_rows(view_, row_runs_[part], weight, last && keep_prices);
      }
    }
  }

  const SimdKernels& kernels_;
  HostMemory memory_;
  lp::View view_;
  std::vector<BlockShape> blocks_;  // Largest first.
  std::vector<int> border_starts_;
  int columns_, rows_;
  std::int64_t entries_;
  int threads_;
  std::vector<PositionRange> column_runs_, row_runs_;  // Empty if threads take whole blocks.
  std::int64_t steps_before_ = 0;
  bool sampled_ = true;
};

}  // namespace

std::unique_ptr<LpShard> make_shard(const lp::Layout& layout, const SimdKernels& kernels,
                                    int threads) {
  return std::make_unique<CpuLpShard>(layout, kernels, threads);
}

}  // namespace bdd::cpu
