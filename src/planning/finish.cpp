#include "src/planning/finish.hpp"

#include <fmt/format.h>

#include <utility>

#include "bdd/error.hpp"
#include "src/planning/best_so_far.hpp"
#include "src/planning/obstacles.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::planning {
namespace {

class RuledFinish {
 public:
  RuledFinish(const RuledProblem& ruled, const WarmStart& start, const SolveOptions& options,
              Monitor& monitor, TransportResult& result)
      : ruled_(ruled),
        tuning_(ruled.tuning),
        options_(options),
        monitor_(monitor),
        result_(result),
        moderate_(tuning_.moderate_fine * ruled.typical_cost),
        // An earlier optimum keeps the rules, and a small fine would only undo that.
        basis_(
            ruled, start,
            {std::min(result.unmet_cost.value_or(kInfinity), moderate_),
             &start == options.warm_start ? moderate_ : tuning_.first_fine * ruled.typical_cost}),
        best_(ruled, result) {}

  void run(std::optional<Status> stop) {
    const Status status = stop ? *stop : pivot();
    monitor_.summary().pivots += basis_.pivots();
    monitor_.end_phase("finish");
    result_.status = status;
    if (status == Status::infeasible) return;
    if (status == Status::optimal) best_.forget();
    if (status != Status::gap_reached) take_stock();
    if (!best_.conclude() && status == Status::optimal)
      throw Error(
          fmt::format("internal error: the result 'optimal' did not pass its check (gap {})",
                      result_.gap.value_or(kInfinity)));
    monitor_.record(result_.objective, result_.bound, true);
  }

 private:
  Status pivot() {
    const auto few = tuning_.part_left_to_enter * static_cast<double>(ruled_.amounts.demand.size());
    for (std::uint64_t pass = 1; basis_.optimise(monitor_.limits()); ++pass) {
      const std::size_t entered = basis_.add_improving_arcs();
      const RuledBasis::Totals totals = basis_.totals();
      if (totals.fined > 0 && static_cast<double>(entered) <= few &&
          basis_.costs().fine < moderate_) {
        basis_.set_fine(basis_.costs().fine * tuning_.fine_growth);
      } else if (entered == 0) {
        if (const std::optional<Status> end = raise_costs(totals)) return *end;
      }
      // A plan and its bound take longer than a pass.
      if (options_.gap > 0 || (options_.track_plans && (pass & (pass - 1)) == 0)) take_stock();
      monitor_.record(result_.objective, result_.bound, true);
      monitor_.checkpoint([&] { return state(); });
      if (result_.bound && monitor_.gap_reached(result_.objective, *result_.bound))
        return Status::gap_reached;
      if (monitor_.limits().reached()) break;
    }
    return stopped();
  }

  // At the optimum of the present costs. Returns nothing if a higher one has been set.
  std::optional<Status> raise_costs(const RuledBasis::Totals& totals) {
    if (!obstacles_ && (totals.fined > 0 || (totals.unmet > 0 && !result_.unmet_cost))) {
      obstacles_ = find_obstacles(ruled_, state(), monitor_.limits());
      if (!obstacles_) return stopped();
      monitor_.summary().pivots += obstacles_->pivots;
      const bool must_serve = !result_.unmet_cost && !result_.serve_max;
      if (obstacles_->unfilled) return refuse(*obstacles_->unfilled);
      if (obstacles_->unserved && must_serve) return refuse(*obstacles_->unserved);
    }
    const double target = result_.unmet_cost.value_or(kInfinity);
    if (totals.fined > 0) {
      basis_.set_fine(basis_.costs().fine * tuning_.unmet_cost_growth);
    } else if (basis_.costs().unmet < target && totals.unmet > least_unmet()) {
      basis_.set_unmet_cost(std::min(target, basis_.costs().unmet * tuning_.unmet_cost_growth));
    } else if (!lower_costs(totals)) {
      return Status::optimal;
    }
    return std::nullopt;
  }

  // If a cost of our own choosing dwarfs the plan's, float64 prices cannot prove the optimum. It
  // then starts once more from below.
  bool lower_costs(const RuledBasis::Totals& totals) {
    constexpr double kDwarfs = 1e5;
    if (std::exchange(lowered_, true)) return false;
    double cost = static_cast<double>(totals.unmet) * result_.unmet_cost.value_or(0);
    for (const ExactFlow& flow : basis_.flows())
      cost += static_cast<double>(flow.units) * flow.cost;
    const double mean = cost / static_cast<double>(ruled_.amounts.total_demand);
    const NetworkCosts before = basis_.costs();
    if (!(mean > 0) || std::max(before.fine, before.unmet) < kDwarfs * mean) return false;
    basis_.set_fine(std::min(before.fine, mean));
    basis_.set_unmet_cost(std::min(before.unmet, mean));
    return true;
  }

  Status refuse(const Obstacle& obstacle) {
    report_obstacle(obstacle, result_);
    return Status::infeasible;
  }
  Status stopped() const { return monitor_.limits().reached().value_or(Status::interrupted); }
  Int128 least_unmet() const {
    return result_.serve_max && obstacles_ ? obstacles_->least_unmet : 0;
  }

  void take_stock() {
    best_.consider_plan(basis_.flows(), least_unmet());
    best_.consider_prices(basis_.prices(), basis_.budget_price(), basis_.costs().unmet);
  }

  WarmStart state() const {
    return transport::state_of(make_plan(basis_.flows(), ruled_.amounts, ruled_.threads).flows,
                               basis_.prices().suppliers);
  }

  const RuledProblem& ruled_;
  const Tuning& tuning_;
  const SolveOptions& options_;
  Monitor& monitor_;
  TransportResult& result_;
  double moderate_;
  RuledBasis basis_;
  BestSoFar best_;
  std::optional<Obstacles> obstacles_;
  bool lowered_ = false;
};

}  // namespace

void finish(const RuledProblem& ruled, const WarmStart& start, std::optional<Status> stop,
            const SolveOptions& options, Monitor& monitor, TransportResult& result) {
  RuledFinish(ruled, start, options, monitor, result).run(stop);
}

}  // namespace bdd::planning
