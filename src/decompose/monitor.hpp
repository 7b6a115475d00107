#pragma once

#include <optional>
#include <string>

#include "bdd/options.hpp"
#include "bdd/result.hpp"
#include "kernels/gpu.hpp"
#include "src/base/limits.hpp"

namespace bdd {

// A monitor is told of a minimisation, and keeps the figures in the problem's own sense.
struct Sense {
  double sign = 1;
  double least_scale = 0;  // Gaps are relative to at least this.
};

// Keeps a solve's counts, times and history, and says when it must stop.
class Monitor {
 public:
  Monitor(const SolveOptions& options, Summary& summary, Sense sense = {});

  const Limits& limits() const { return limits_; }
  Summary& summary() { return summary_; }

  // Books the time since the last call to this phase.
  void end_phase(const std::string& phase);
  void end_solve();
  // For the phases of an inner solve: puts the time that this one spent around it among them.
  void adopt_phases(std::vector<std::pair<std::string, double>>& seconds) const;
  // Returns the status, or throws again if nothing is lost by starting anew on the CPU.
  Status device_failed(const GpuFailure& failure);
  void record(std::optional<double> objective, std::optional<double> bound, bool finishing,
              std::optional<double> error = {});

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
  double gap_between(double objective, double bound) const;

  const SolveOptions& options_;
  Summary& summary_;
  Sense sense_;
  Limits limits_;
  Stopwatch watch_;
  double phase_start_ = 0, last_checkpoint_ = 0;
};

}  // namespace bdd
