#pragma once

#include <functional>
#include <optional>
#include <string>

#include "bdd/options.hpp"
#include "bdd/result.hpp"
#include "kernels/gpu.hpp"
#include "src/base/limits.hpp"

namespace bdd {

using StateMap = std::function<WarmStart(WarmStart)>;

// A monitor is told of the minimisation that is being solved. This says how that reads to the
// caller, whose objective is `sign * (objective + offset)`.
struct CallerTerms {
  double sign = 1, offset = 0;
  double least_scale = 0;  // Gaps are relative to at least this.
  StateMap state{};        // For checkpoints; empty if they are the same.
};

// Keeps a solve's counts, times and history, and says when it must stop.
class Monitor {
 public:
  Monitor(const SolveOptions& options, Summary& summary);
  // For work whose counts are its own, within another solve's limits.
  Monitor(const SolveOptions& options, Summary& summary, const Limits& limits);
  // For a solve of another problem, on the way to the outer one's. Its counts, progress and
  // checkpoints are the outer solve's, and so are the limits; its objectives, bounds and phases are
  // not.
  Monitor(const SolveOptions& options, Monitor& outer, StateMap to_outer_state);

  const Limits& limits() const { return limits_; }
  Summary& summary() { return summary_; }
  void set_terms(CallerTerms terms) { terms_ = std::move(terms); }

  // Books the time since the last call to this phase.
  void end_phase(const std::string& phase);
  void end_solve();
  // Returns the status, or throws again if nothing is lost by starting anew on the CPU.
  Status device_failed(const GpuFailure& failure);
  void record(std::optional<double> objective, std::optional<double> bound, bool finishing,
              std::optional<double> error = {});
  // To the options' `on_warning`, and to the summary.
  void warn(const std::string& warning);
  // Hands `state()` to the options' `on_checkpoint`, if one is due.
  void checkpoint(const std::function<WarmStart()>& state);

  void count_round(int steps) {
    ++summary_.rounds;
    summary_.steps += steps;
  }
  // For the round loop: the limits, and the round limit too.
  std::optional<Status> round_limit_reached() const;
  bool next_round_is_last() const { return summary_.rounds + 1 == options_.round_limit; }
  double reference_gap(double bound) const;
  // Whether the gap that the options ask for is closed.
  bool gap_reached(std::optional<double> objective, double bound) const;
  // Whether a plan of about this cost would close it.
  bool worth_a_plan(double estimated_objective, double bound) const;

 private:
  // Both include the offset.
  double gap_between(double objective, double bound) const;
  double reference() const { return terms_.sign * options_.reference_objective.value_or(0); }

  const SolveOptions& options_;
  Summary& summary_;
  CallerTerms terms_;
  Limits limits_;
  Monitor* outer_ = nullptr;
  Stopwatch watch_;
  double phase_start_ = 0, last_checkpoint_ = 0;
};

}  // namespace bdd
