#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <set>

#include "src/api/dealer.hpp"

namespace bdd {

// Runs a batch's solves, and hands on their outcomes and warnings one at a time.
class SideBySide {
 public:
  using End = decltype(BatchOutcome::end);
  // Solves an item under these options, on the thread of this number.
  using Solve = std::function<End(std::size_t index, const SolveOptions& options, int thread)>;

  // Keeps both references.
  SideBySide(const SolveOptions& options, const OnOutcome& on_outcome);

  int threads() const { return threads_; }
  bool interrupted() const { return options_.interrupt != nullptr && *options_.interrupt; }
  // Solves those of a pile that it draws. Large ones, or too few to keep the threads busy, are
  // solved in turn on all threads.
  void run(const std::vector<std::size_t>& pile, bool large, Dealer& dealer,
           const std::function<const std::string&(std::size_t)>& name_of, const Solve& solve);
  // The options of one solve. `name` goes before its warnings, unless another has had the same.
  SolveOptions options_for(const std::string& name, int threads);

 private:
  const SolveOptions& options_;
  const OnOutcome& on_outcome_;
  int threads_;
  std::mutex mutex_;
  std::set<std::string> warned_;
};

SideBySide::End solve_either(const Problem& problem, const SolveOptions& options);

}  // namespace bdd
