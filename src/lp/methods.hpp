// The two methods on a general LP from `as_minimisation`. Both throw GpuFailure.
#pragma once

#include "src/decompose/device.hpp"
#include "src/decompose/monitor.hpp"
#include "src/lp/certificate.hpp"
#include "src/lp/rounds/pdlp.hpp"
#include "src/lp/tuning.hpp"
#include "src/model/options.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

// An LP made ready for one solve. Every phase reads it; none changes it.
struct PreparedProblem {
  const LinearProgram& model;
  const LinkedLabels& blocks;
  const SolveOptions& options;
  const Device& device;
  const Tuning& tuning;
  CostScale cost_scale = cost_scale_of(model);
};

inline Pdlp::Settings settings_of(const PreparedProblem& prepared) {
  return {prepared.device, prepared.tuning, prepared.cost_scale, threads_of(prepared.options),
          prepared.options.local_steps};
}

// The best that a method has found. It outlives a failure of the device.
struct Incumbent {
  Point point;              // Where the method starts, too.
  std::vector<double> ray;  // By row if infeasible, by variable if unbounded.
  std::string finish{};     // Why the exact finish last ran, if it did.
  bool vertex = false;
};

// What `solve_subgradient` throws when a block's LP has no optimum.
struct UnboundedBlock {
  std::uint32_t block, variable;
};

Status solve_proximal(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor);
Status solve_subgradient(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor);

// The default method to a loose gap, on a model that arises within another solve, and with counts
// of its own. `unbounded` only means that there is a ray.
Status solve_aside(const PreparedProblem& prepared, Incumbent& incumbent, const Limits& limits,
                   std::optional<std::uint64_t> round_limit);
// Moves `incumbent.point` to about the nearest feasible point. Returns `optimal` if it got there.
Status find_feasible_point(const PreparedProblem& prepared, Incumbent& incumbent,
                           const Limits& limits, std::optional<std::uint64_t> round_limit);

}  // namespace bdd::lp
