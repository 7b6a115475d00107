#include "src/decompose/round_loop.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "src/base/portable.hpp"
#include "src/decompose/exchange.hpp"

namespace bdd {
namespace {

// The stopping rule of the paper's appendix: the rounds' own gaps stay within one point.
class StallWatch {
 public:
  explicit StallWatch(std::uint64_t window) : window_(window) {}

  bool stalled_at(double gap) {
    gaps_.push_back(gap);
    if (gaps_.size() > window_) gaps_.pop_front();
    const auto [least, most] = std::minmax_element(gaps_.begin(), gaps_.end());
    return gaps_.size() == window_ && *most - *least <= 0.01;
  }
  double mean_gap() const {
    return std::accumulate(gaps_.begin(), gaps_.end(), 0.0) / static_cast<double>(gaps_.size());
  }

 private:
  std::uint64_t window_;
  std::deque<double> gaps_;
};

}  // namespace

std::optional<Status> run_proximal(Shard& blocks, RestartControl& control, Monitor& monitor) {
  std::optional<Status> stop = control.check();
  while (!stop && !control.ready_to_finish()) {
    if (const auto limit = monitor.round_limit_reached()) return control.check().value_or(*limit);
    const Round round = control.plan_round(monitor.next_round_is_last());
    blocks.advance(round);  // Each block on its own thread or stream.
    exchange(blocks);
    monitor.count_round(round.steps);
    if (control.check_due() || control.ready_to_finish()) stop = control.check();
  }
  return stop;
}

Status run_subgradient(Relaxation& relaxation, const SolveOptions& options, Monitor& monitor) {
  Summary& summary = monitor.summary();
  // A certified gap needs plans, at rounds that grow apart. The paper's gap needs only the last.
  const bool certified = !options.reference_objective;
  double next_plan = certified || options.track_plans ? 1 : kInfinity;
  StallWatch watch(options.stall_rounds.value_or(0));

  std::optional<Status> stop;
  while (!stop && !(stop = monitor.round_limit_reached())) {
    const double dual_value = relaxation.solve_blocks();
    const auto round = static_cast<double>(++summary.rounds);
    relaxation.step_multipliers(options.step_scale / round);
    monitor.end_phase("blocks");
    if (round >= next_plan && !relaxation.infeasible()) {
      relaxation.repair(monitor.limits());
      next_plan = round * (certified ? 1.1 : 4);
      monitor.end_phase("repair");
    }
    if (relaxation.infeasible()) return Status::infeasible;
    monitor.record(relaxation.objective(), relaxation.bound(), false);
    monitor.checkpoint([&] { return relaxation.state(); });
    if (options.stall_rounds) {
      if (watch.stalled_at(monitor.reference_gap(dual_value))) stop = Status::stalled;
      summary.recent_gap = watch.mean_gap();
    }
    if (monitor.gap_reached(relaxation.objective(), relaxation.bound().value_or(-kInfinity))) {
      stop = Status::gap_reached;
    }
  }
  relaxation.repair(monitor.limits().with_grace());
  monitor.end_phase("repair");
  return relaxation.infeasible() ? Status::infeasible : *stop;
}

}  // namespace bdd
