#pragma once

#include <optional>
#include <string>

#include "bdd/options.hpp"
#include "bdd/result.hpp"
#include "src/solve/limits.hpp"

namespace bdd {

// Keeps a solve's counts, times and history, and says when it must stop.
class Monitor {
 public:
  Monitor(const SolveOptions& options, Summary& summary);

  const Limits& limits() const { return limits_; }
  Summary& summary() { return summary_; }

  // Books the time since the last call to this phase.
  void end_phase(const std::string& phase);
  void end_solve();
  void record(std::optional<double> objective, std::optional<double> bound, bool finishing);

  // For the round loop: the limits, and the round limit too.
  std::optional<Status> round_limit_reached() const;
  // Whether the gap that the options ask for is closed.
  bool gap_reached(std::optional<double> objective, double bound) const;
  // Whether a plan of about this cost would close it.
  bool worth_a_plan(double estimated_objective, double bound) const;

 private:
  const SolveOptions& options_;
  Summary& summary_;
  Limits limits_;
  Stopwatch watch_;
  double phase_start_ = 0;
};

}  // namespace bdd
