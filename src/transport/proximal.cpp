#include "src/transport/proximal.hpp"

#include <algorithm>
#include <utility>
#include <variant>

#include "src/arcs/arc_sampling.hpp"
#include "src/decompose/round_loop.hpp"
#include "src/transport/finish.hpp"
#include "src/transport/restart_controller.hpp"
#include "src/transport/shard_input.hpp"
#include "src/transport/starts/contended_start.hpp"
#include "src/transport/starts/mirrored_start.hpp"
#include "src/transport/starts/sampled_start.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd {
namespace {

// A contended problem's rounds run on sampled arcs first, where a bound does not hold for the task.
enum class Stage { only, sampled, last };

class Rounds final : public ProximalRounds {
 public:
  Rounds(const Task& task, const Device& device, EngineInput input, Stage stage,
         Incumbent& incumbent, Monitor& monitor)
      : task_(task),
        stage_(stage),
        incumbent_(incumbent),
        monitor_(monitor),
        summary_(monitor.summary()),
        candidates_(input.candidates_per_site),
        objective_unit_(input.cost_unit * input.amount_unit),
        pace_(input.blocks.count(), {input.blocks.sites.size(), input.arcs.suppliers},
              first_primal_weight(task, input), task.options.local_steps) {
    if (!input.start_flows.arcs.empty()) pace_.resume();
    if (stage != Stage::only) pace_.keep_short();
    engine_ = device.make_engine(task, std::move(input));
  }

  int run_round(bool /*last*/) override {
    engine_->advance(pace_.local_steps());
    engine_->exchange();
    pace_.count_round();
    return pace_.local_steps();
  }
  bool check_due() const override { return pace_.pricing_due(); }
  std::optional<Status> check() override {
    return reprice(std::exchange(priced_, true) ? measure() : kInfinity);
  }
  bool ready_to_finish() const override {
    const auto& fixed = task_.options.finish_after;
    return fixed ? summary_.rounds >= *fixed : pace_.ready_to_finish() || should_start_anew();
  }

  // Where flows must travel far, a small working set can be torn up at every pricing.
  bool should_start_anew() const {
    return stage_ == Stage::only && candidates_ < kMaxCandidates && pace_.stalled() &&
           !task_.options.finish_after;
  }

  Iterate take_point() { return best_point_ ? std::move(*best_point_) : engine_->iterate(); }

  void make_plan(const Limits& limits) {
    incumbent_.repair(engine_->iterate().arcs, limits);
    end_plan();
  }

 private:
  void end_plan() {
    planned_round_ = std::max<std::uint64_t>(summary_.rounds, 1);
    monitor_.end_phase("repair");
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
    summary_.border_rows = report.border_rows;
    // In a contended problem, one price that falls too far can draw every site, and undo the start.
    if (stage_ != Stage::only && report.bound > pace_.best_bound())
      best_point_ = engine_->iterate();
    pace_.observe_bound(report.bound);
    const double bound = incumbent_.bound_from(report.bound, task_.first_unmet_cost);
    if (stage_ != Stage::sampled && bound > incumbent_.bound()) {
      incumbent_.consider_prices(engine_->prices(), task_.first_unmet_cost, bound);
    }
    monitor_.end_phase("pricing");
    const bool tracked = task_.options.track_plans && summary_.rounds >= 4 * planned_round_;
    if (monitor_.worth_a_plan(estimated_objective, incumbent_.bound())) {
      make_plan(task_.limits);
    } else if (tracked) {
      incumbent_.repair_roughly(engine_->iterate().arcs);
      end_plan();
    }
    monitor_.record(incumbent_.objective(), incumbent_.bound(), false);
    monitor_.checkpoint([&] { return state_of(engine_->iterate().arcs, incumbent_.prices()); });
    if (!monitor_.gap_reached(incumbent_.objective(), incumbent_.bound())) return std::nullopt;
    return Status::gap_reached;
  }

  const Task& task_;
  Stage stage_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  Summary& summary_;
  int candidates_;
  double objective_unit_;
  Pace pace_;
  std::unique_ptr<BlockEngine> engine_;
  std::optional<Iterate> best_point_;
  bool priced_ = false;
  std::uint64_t planned_round_ = 1;
};

// Some starts are a few pivots from the optimum. Returns nothing if there is none, or it is not.
std::optional<Status> try_without_rounds(const Task& task, const BlockList& blocks,
                                         Incumbent& incumbent, Monitor& monitor) {
  constexpr int kWarmCandidates = 8;
  if (task.options.finish_after) return std::nullopt;
  const std::uint64_t budget = blocks.sites.size() + 100;
  if (const auto mirrored = mirrored_start(task, blocks.sites.size())) {
    monitor.end_phase("sampling");
    return finish(task, warm_iterate(task, blocks, *mirrored, 0), incumbent, monitor);
  }
  if (const std::optional<WarmStart> sampled = sampled_start(task, blocks)) {
    monitor.end_phase("sampling");
    return try_to_finish(task, warm_iterate(task, blocks, *sampled, 0), incumbent, monitor, budget);
  }
  const WarmStart* warm = task.options.warm_start;
  if (warm == nullptr || warm->flows.empty()) return std::nullopt;
  return try_to_finish(task, warm_iterate(task, blocks, *warm, kWarmCandidates), incumbent, monitor,
                       budget);
}

// Leaves its point in `input`. The rounds that follow report any reason to stop.
void run_on_samples(const Task& task, const Device& device, std::vector<TableRows> levels,
                    EngineInput& input, Incumbent& incumbent, Monitor& monitor) {
  // Pricing counts on a start's arcs, and an earlier result's are not among these.
  input.start_flows = {};
  monitor.end_phase("sampling");
  for (bool stopped = false; !levels.empty() && !stopped; levels.pop_back()) {
    EngineInput sampled = input;
    sampled.arcs = view_of(levels.back(), input.arcs);
    Rounds rounds(task, device, std::move(sampled), Stage::sampled, incumbent, monitor);
    stopped = run_proximal(rounds, monitor).has_value();
    start_from(rounds.take_point(), input);
  }
}

// Returns why the solve must stop, or the point at which the finish should take over.
std::variant<Status, Iterate> run_rounds(const Task& task, const Device& device, EngineInput input,
                                         Incumbent& incumbent, Monitor& monitor) {
  constexpr int kCandidatesAfterStall = 6;
  std::vector<TableRows> levels;
  if (!task.options.finish_after && is_contended(task, input)) levels = sampled_levels(task);
  while (true) {
    const Stage stage = levels.empty() ? Stage::only : Stage::last;
    if (stage == Stage::last)
      run_on_samples(task, device, std::exchange(levels, {}), input, incumbent, monitor);
    Rounds rounds(task, device, input, stage, incumbent, monitor);
    if (const std::optional<Status> stop = run_proximal(rounds, monitor)) {
      if (stop != Status::gap_reached || task.options.reference_objective)
        rounds.make_plan(Limits(kGraceSeconds));
      return *stop;
    }
    if (!rounds.should_start_anew()) return rounds.take_point();
    levels = sampled_levels(task);
    input.candidates_per_site = levels.empty()
                                    ? kMaxCandidates
                                    : std::max(input.candidates_per_site, kCandidatesAfterStall);
  }
}

}  // namespace

Status solve_proximal(const Task& task, const Device& device, const BlockList& blocks,
                      Incumbent& incumbent, Monitor& monitor) {
  if (const auto status = try_without_rounds(task, blocks, incumbent, monitor)) return *status;
  const auto end = run_rounds(task, device, engine_input(task, blocks), incumbent, monitor);
  if (const Status* stop = std::get_if<Status>(&end)) return *stop;
  return finish(task, std::get<Iterate>(end), incumbent, monitor);
}

}  // namespace bdd
