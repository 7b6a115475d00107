#include "src/solve/proximal.hpp"

#include <algorithm>

#include "src/solve/engine_input.hpp"
#include "src/solve/finish.hpp"
#include "src/solve/pace.hpp"

namespace bdd {
namespace {

class Rounds {
 public:
  Rounds(const Task& task, const Device& device, EngineInput input, Incumbent& incumbent,
         Monitor& monitor)
      : task_(task),
        incumbent_(incumbent),
        monitor_(monitor),
        summary_(monitor.summary()),
        objective_unit_(input.cost_unit * input.amount_unit),
        pace_(input.blocks.count(), input.blocks.sites.size() + input.arcs.suppliers,
              first_primal_weight(task, input)),
        engine_(device.make_engine(task, std::move(input))) {}

  // Returns why the solve must stop, or nothing when the finish should take over.
  std::optional<Status> run() {
    std::optional<Status> stop = reprice(kInfinity);
    while (!stop && !ready_to_finish()) {
      stop = monitor_.round_limit_reached();
      if (!stop) {
        engine_->advance(pace_.local_steps());
        engine_->exchange();
        pace_.count_round();
        summary_.steps += pace_.local_steps();
        ++summary_.rounds;
      }
      if (stop ? summary_.rounds > priced_round_ : pace_.pricing_due() || ready_to_finish()) {
        const std::optional<Status> closed = reprice(measure());
        if (closed) stop = closed;
      }
    }
    if (stop && (stop != Status::gap_reached || task_.options.reference_objective)) {
      make_plan(Limits(kGraceSeconds));
    }
    return stop;
  }

  Iterate iterate() { return engine_->iterate(); }

 private:
  bool ready_to_finish() const {
    const auto& fixed = task_.options.finish_after;
    return fixed ? summary_.rounds >= *fixed : pace_.ready_to_finish();
  }

  // Returns the cost of the point, which need not be feasible.
  double measure() {
    const std::vector<BlockMeasures> blocks = engine_->measure();
    monitor_.end_phase("steps");
    pace_.observe(blocks);
    double cost = 0;
    for (const BlockMeasures& block : blocks) cost += block.cost;
    return incumbent_.bound_from(cost * objective_unit_, task_.first_unmet_cost);
  }

  std::optional<Status> reprice(double estimated_objective) {
    const PricingReport report = engine_->reprice(pace_.primal_weights());
    priced_round_ = summary_.rounds;
    summary_.border_rows = report.border_rows;
    pace_.observe_bound(report.bound);
    const double bound = incumbent_.bound_from(report.bound, task_.first_unmet_cost);
    if (bound > incumbent_.bound()) {
      incumbent_.offer_prices(engine_->prices(), task_.first_unmet_cost, bound);
    }
    monitor_.end_phase("pricing");
    const bool tracked = task_.options.track_plans && summary_.rounds >= 4 * planned_round_;
    if (tracked || monitor_.worth_a_plan(estimated_objective, incumbent_.bound())) {
      make_plan(task_.limits);
    }
    monitor_.record(incumbent_.objective(), incumbent_.bound(), false);
    if (!monitor_.gap_reached(incumbent_.objective(), incumbent_.bound())) return std::nullopt;
    return Status::gap_reached;
  }

  void make_plan(const Limits& limits) {
    incumbent_.repair(engine_->iterate().arcs, limits);
    planned_round_ = std::max<std::uint64_t>(summary_.rounds, 1);
    monitor_.end_phase("repair");
  }

  const Task& task_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  Summary& summary_;
  double objective_unit_;
  Pace pace_;
  std::unique_ptr<BlockEngine> engine_;
  std::uint64_t priced_round_ = 0, planned_round_ = 1;
};

}  // namespace

Status solve_proximal(const Task& task, const Device& device, const BlockList& blocks,
                      Incumbent& incumbent, Monitor& monitor) {
  Iterate start;
  {
    Rounds rounds(task, device, engine_input(task, blocks), incumbent, monitor);
    if (const std::optional<Status> stop = rounds.run()) return *stop;
    start = rounds.iterate();
  }
  return finish(task, start, incumbent, monitor);
}

}  // namespace bdd
