#include "src/transport/proximal.hpp"

#include <algorithm>
#include <utility>

#include "src/decompose/round_loop.hpp"
#include "src/transport/finish/finish.hpp"
#include "src/transport/restart_controller.hpp"
#include "src/transport/shard_input.hpp"
#include "src/transport/starts/contended_start.hpp"
#include "src/transport/starts/merged_start.hpp"
#include "src/transport/starts/starts.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// A contended problem's rounds run on sampled arcs first, where a bound does not hold for the
// problem.
enum class Stage { only, sampled, last };

class Rounds final : public RestartControl {
 public:
  Rounds(const PreparedProblem& prepared, const Device& device, ShardInput input, Stage stage,
         Incumbent& incumbent, Monitor& monitor)
      : prepared_(prepared),
        stage_(stage),
        incumbent_(incumbent),
        monitor_(monitor),
        summary_(monitor.summary()),
        candidates_(input.candidates_per_site),
        objective_unit_(input.cost_unit * input.amount_unit),
        restarts_(prepared.tuning.restarts, input.blocks.count(),
                  {input.blocks.sites.size(), input.arcs.suppliers},
                  first_primal_weight(prepared, input), prepared.options.local_steps) {
    if (!input.start_flows.arcs.empty()) restarts_.resume();
    if (stage != Stage::only) restarts_.keep_short();
    shard_ = device.make_shard(std::move(input));
  }

  // Returns why the solve must stop, or nothing when the finish should take over.
  std::optional<Status> run() { return run_proximal(*shard_, *this, monitor_); }

  Round plan_round(bool /*last*/) override {
    restarts_.count_round();
    moved_ = true;
    return {restarts_.local_steps()};
  }
  bool check_due() const override { return restarts_.pricing_due(); }
  std::optional<Status> check() override {
    if (!std::exchange(moved_, false)) return std::nullopt;
    return reprice(std::exchange(priced_, true) ? measure() : kInfinity);
  }
  bool ready_to_finish() const override {
    const auto& fixed = prepared_.options.finish_after;
    return fixed ? summary_.rounds >= *fixed : restarts_.ready_to_finish() || should_start_anew();
  }

  // Where flows must travel far, a small working set can be torn up at every pricing.
  bool should_start_anew() const {
    return stage_ == Stage::only && candidates_ < kMaxCandidates && restarts_.stalled() &&
           !prepared_.options.finish_after;
  }

  Iterate take_point() { return best_point_ ? std::move(*best_point_) : shard_->iterate(); }

  void make_plan(const Limits& limits) {
    incumbent_.repair(shard_->iterate().arcs, limits);
    end_plan();
  }

 private:
  void end_plan() {
    planned_round_ = std::max<std::uint64_t>(summary_.rounds, 1);
    monitor_.end_phase("repair");
  }

  // Returns the cost of the point, which need not be feasible.
  double measure() {
    const std::vector<BlockMeasures> blocks = shard_->measure();
    monitor_.end_phase("steps");
    restarts_.observe(blocks);
    double cost = 0;
    for (const BlockMeasures& block : blocks) cost += block.cost;
    return incumbent_.bound_from(cost * objective_unit_, prepared_.first_unmet_cost);
  }

  std::optional<Status> reprice(double estimated_objective) {
    const PricingReport report = shard_->reprice(restarts_.primal_weights());
    summary_.border_rows = report.border_rows;
    // In a contended problem, one price that falls too far can draw every site, and undo the start.
    if (stage_ != Stage::only && report.bound > restarts_.best_bound())
      best_point_ = shard_->iterate();
    restarts_.observe_bound(report.bound);
    const double bound = incumbent_.bound_from(report.bound, prepared_.first_unmet_cost);
    if (stage_ != Stage::sampled && bound > incumbent_.bound()) {
      incumbent_.consider_prices(shard_->prices(), prepared_.first_unmet_cost, bound);
    }
    monitor_.end_phase("pricing");
    const bool tracked = prepared_.options.track_plans && summary_.rounds >= 4 * planned_round_;
    if (monitor_.worth_a_plan(estimated_objective, incumbent_.bound())) {
      make_plan(prepared_.limits);
    } else if (tracked) {
      incumbent_.repair_roughly(shard_->iterate().arcs);
      end_plan();
    }
    monitor_.record(incumbent_.objective(), incumbent_.bound(), false);
    monitor_.checkpoint([&] { return state_of(shard_->iterate().arcs, incumbent_.prices()); });
    if (!monitor_.gap_reached(incumbent_.objective(), incumbent_.bound())) return std::nullopt;
    return Status::gap_reached;
  }

  const PreparedProblem& prepared_;
  Stage stage_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  Summary& summary_;
  int candidates_;
  double objective_unit_;
  RestartController restarts_;
  std::unique_ptr<TransportShard> shard_;
  std::optional<Iterate> best_point_;
  bool priced_ = false, moved_ = true;
  std::uint64_t planned_round_ = 1;
};

// Leaves its point in `input`. The rounds that follow report any reason to stop.
void run_on_samples(const PreparedProblem& prepared, const Device& device, ArcLevels levels,
                    ShardInput& input, Incumbent& incumbent, Monitor& monitor) {
  // Pricing counts on a start's arcs, and an earlier result's are not among these.
  input.start_flows = {};
  monitor.summary().start = "contended";
  monitor.end_phase("sampling");
  for (bool stopped = false; !levels.empty() && !stopped; levels.pop_back()) {
    ShardInput sampled = input;
    sampled.arcs = levels.back()->view();
    Rounds rounds(prepared, device, std::move(sampled), Stage::sampled, incumbent, monitor);
    stopped = rounds.run().has_value();
    start_from(rounds.take_point(), input);
  }
}

// Where flows must travel far, rounds on a few arcs a site get nowhere. Such a problem is merged,
// or else the rounds go through sampled arcs first.
Status run_rounds(const PreparedProblem& prepared, const Device& device, const BlockList& blocks,
                  Incumbent& incumbent, Monitor& monitor) {
  ShardInput input = shard_input(prepared, blocks);
  bool far = !prepared.options.finish_after && is_contended(prepared, input);
  for (bool first = true;; first = false, far = true) {
    if (far && prepared.may_merge_places()) {
      if (const auto start = merged_start(prepared, device, blocks, monitor))
        return finish_from(*start, prepared, incumbent, monitor).value();
    }
    ArcLevels levels = far ? sampled_levels(prepared) : ArcLevels();
    const Stage stage = levels.empty() ? Stage::only : Stage::last;
    if (!first) {
      input.candidates_per_site =
          levels.empty() ? kMaxCandidates
                         : std::max(input.candidates_per_site,
                                    prepared.tuning.working_set.candidates_after_stall);
    }
    if (stage == Stage::last)
      run_on_samples(prepared, device, std::move(levels), input, incumbent, monitor);
    std::optional<Rounds> rounds(std::in_place, prepared, device, input, stage, incumbent, monitor);
    if (const std::optional<Status> stop = rounds->run()) {
      if (stop != Status::gap_reached || prepared.options.reference_objective)
        rounds->make_plan(prepared.limits.with_grace());
      return *stop;
    }
    if (rounds->should_start_anew()) continue;
    const Iterate point = rounds->take_point();
    rounds.reset();  // The finish needs the memory.
    return finish(prepared, point, incumbent, monitor);
  }
}

}  // namespace

Status solve_proximal(const PreparedProblem& prepared, const Device& device,
                      const BlockList& blocks, Incumbent& incumbent, Monitor& monitor) {
  const auto status = finish_from_a_start(prepared, device, blocks, incumbent, monitor);
  return status ? *status : run_rounds(prepared, device, blocks, incumbent, monitor);
}

Iterate run_rounds_alone(const PreparedProblem& prepared, const Device& device,
                         const BlockList& blocks, Monitor& monitor) {
  Incumbent incumbent(prepared);
  Rounds rounds(prepared, device, shard_input(prepared, blocks), Stage::only, incumbent, monitor);
  rounds.run();
  return rounds.take_point();
}

}  // namespace bdd::transport
