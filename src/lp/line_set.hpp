#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "src/base/parallel.hpp"

namespace bdd::lp {

// Some of a model's columns, or rows, in their order. They are kept as runs of neighbours, so a
// pass over all of them is a plain loop.
class LineSet {
 public:
  explicit LineSet(std::size_t all = 0) { add(0, all); }
  // Those whose mark is 1, not 0.
  explicit LineSet(const std::vector<std::uint8_t>& marks) {
    const auto next = [&](int mark, std::size_t from) {
      const void* found =
          from < marks.size() ? std::memchr(&marks[from], mark, marks.size() - from) : nullptr;
      return found != nullptr
                 ? static_cast<std::size_t>(static_cast<const std::uint8_t*>(found) - marks.data())
                 : marks.size();
    };
    for (std::size_t first = 0, end = 0; (first = next(1, end)) < marks.size();)
      add(first, end = next(0, first));
  }

  // Each is worth a thread's while.
  std::size_t tasks() const { return task_starts_.size() - 1; }

  // These call visit(first, end) for each run, and the last visit(first, end, sum).
  template <class Visit>
  void for_each_run(const Visit& visit) const {
    for (const auto& [first, end] : runs_) visit(first, end);
  }
  template <class Visit>
  void for_each_run(std::size_t task, const Visit& visit) const {
    for (std::size_t k = task_starts_[task]; k < task_starts_[task + 1]; ++k)
      visit(runs_[k].first, runs_[k].end);
  }
  template <class Visit>
  void share_out(int threads, const Visit& visit) const {
    parallel_for(tasks(), threads, [&](std::size_t task, int) { for_each_run(task, visit); });
  }
  template <class Sum, class Visit>
  Sum sum_over_runs(int threads, const Visit& visit) const {
    return parallel_sum<Sum>(tasks(), threads, [&](std::size_t task, Sum& sum) {
      for_each_run(task, [&](std::size_t first, std::size_t end) { visit(first, end, sum); });
    });
  }

 private:
  static constexpr std::size_t kLinesInATask = 16'384;

  struct Run {
    std::uint32_t first, end;
  };

  void add(std::size_t first, std::size_t end) {
    while (first < end) {
      if (lines_ % kLinesInATask == 0) task_starts_.push_back(0);
      const std::size_t length = std::min(end - first, kLinesInATask - lines_ % kLinesInATask);
      runs_.push_back(
          {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(first + length)});
      task_starts_.back() = runs_.size();
      first += length;
      lines_ += length;
    }
  }

  std::vector<Run> runs_;
  std::vector<std::size_t> task_starts_{0};
  std::size_t lines_ = 0;
};

// The lines that one rank is in charge of. All ranks' together are the model's, each once.
struct Charge {
  Charge(std::size_t all_columns, std::size_t all_rows)
      : columns(all_columns), rows(all_rows), columns_in_rows(columns) {}

  LineSet columns, rows;
  LineSet columns_in_rows;  // At least those with an entry in these rows.
};

}  // namespace bdd::lp
