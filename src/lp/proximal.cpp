#include <cmath>
#include <utility>

#include "src/decompose/round_loop.hpp"
#include "src/lp/methods.hpp"
#include "src/lp/pdlp.hpp"
#include "src/lp/presolve/presolve.hpp"

namespace bdd::lp {
namespace {

class Rounds final : public RestartControl {
 public:
  Rounds(const PreparedProblem& prepared, const Presolve& presolve, Incumbent& incumbent,
         Monitor& monitor)
      : model_(prepared.model),
        options_(prepared.options),
        tuning_(prepared.tuning),
        cost_scale_(prepared.cost_scale),
        gap_(prepared.options.gap.value_or(kDefaultTolerance)),
        presolve_(presolve),
        incumbent_(incumbent),
        monitor_(monitor),
        pdlp_(presolve.reduced(), picked(prepared.blocks, presolve.kept_columns()),
              presolve.reduce(incumbent.point), prepared.device, prepared.options.local_steps,
              prepared.tuning) {
    monitor.end_phase("prepare");
  }

  std::optional<Status> run() { return run_proximal(pdlp_.shard(), *this, monitor_); }

  Round plan_round(bool last) override {
    const Round round = pdlp_.plan_round(last);
    sampled_ = round.keep_iterate;
    return round;
  }
  bool check_due() const override { return sampled_; }

  std::optional<Status> check() override {
    if (!std::exchange(sampled_, false)) return std::nullopt;
    monitor_.end_phase("steps");
    Point point = presolve_.restore(pdlp_.sample());
    const Quality quality = assess(model_, point, cost_scale_);
    std::optional<Status> stop = verdict(quality);
    if (stop || quality.error() < least_error_) {
      least_error_ = quality.error();
      incumbent_.point = std::move(point);
    }
    const double tolerance = residual_tolerance(gap_);
    const auto if_within = [&](double residual, double value) {
      return residual <= tolerance ? std::optional(value) : std::nullopt;
    };
    if (stop || checks_ >= next_record_) {
      monitor_.record(if_within(quality.primal_residual, quality.objective),
                      if_within(quality.dual_residual, quality.bound), false, quality.error());
      next_record_ = checks_ + std::min<std::uint64_t>(checks_ / 100, 100);
    }
    monitor_.checkpoint([&] {
      return WarmStart{incumbent_.point.prices, {}, incumbent_.point.values};
    });
    if (!stop && checks_ > 0) {
      if (checks_ % tuning_.checks_between_rays == 0) stop = look_for_rays(quality);
      pdlp_.steer(quality);
    }
    ++checks_;
    monitor_.end_phase("check");
    return stop;
  }

 private:
  std::optional<Status> verdict(const Quality& quality) const {
    if (meets(quality, std::min(gap_, kDefaultTolerance))) return Status::optimal;
    const bool reached = options_.reference_objective
                             ? quality.dual_residual <= residual_tolerance(gap_) &&
                                   monitor_.gap_reached(std::nullopt, quality.bound)
                             : meets(quality, gap_);
    return reached ? std::optional(Status::gap_reached) : std::nullopt;
  }

  std::optional<Status> look_for_rays(const Quality& quality) {
    const double tolerance = residual_tolerance(gap_);
    for (const Point& drift : pdlp_.drifts()) {
      if (quality.primal_residual > tolerance) {
        incumbent_.ray = presolve_.restore_row_ray(drift.prices);
        if (proves_infeasible(model_, incumbent_.ray)) return Status::infeasible;
      }
      if (quality.dual_residual > tolerance) {
        incumbent_.ray = presolve_.restore_variable_ray(drift.values);
        if (is_endless_descent(model_, incumbent_.ray)) return Status::unbounded;
      }
    }
    incumbent_.ray.clear();
    return std::nullopt;
  }

  const LinearProgram& model_;
  const SolveOptions& options_;
  const Tuning& tuning_;
  CostScale cost_scale_;
  double gap_;
  const Presolve& presolve_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  Pdlp pdlp_;
  bool sampled_ = true;
  std::uint64_t checks_ = 0, next_record_ = 0;
  double least_error_ = kInfinity;
};

// Here `unbounded` only means that there is a ray; there may be no point to start it from.
Status run_rounds(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor) {
  const Presolve presolve(prepared.model, prepared.tuning, monitor.limits());
  if (presolve.row_ray() && proves_infeasible(prepared.model, *presolve.row_ray())) {
    incumbent.ray = *presolve.row_ray();
    return Status::infeasible;
  }
  if (presolve.variable_ray() && is_endless_descent(prepared.model, *presolve.variable_ray())) {
    incumbent.ray = *presolve.variable_ray();
    return Status::unbounded;
  }
  return Rounds(prepared, presolve, incumbent, monitor).run().value_or(Status::interrupted);
}

}  // namespace

Point origin_of(const LinearProgram& model) {
  Point origin{{}, std::vector<double>(model.matrix.rows, 0)};
  for (std::size_t j = 0; j < model.lower.size(); ++j) {
    origin.values.push_back(best_value(0, 0, model.lower[j], model.upper[j]));
  }
  return origin;
}

Status solve_proximal(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor) {
  const Status status = run_rounds(prepared, incumbent, monitor);
  if (status != Status::unbounded) return status;
  std::vector<double> ray = std::move(incumbent.ray);
  incumbent = {origin_of(prepared.model), {}};
  const Status found =
      find_feasible_point(prepared, incumbent, monitor.limits(), prepared.options.round_limit);
  if (found != Status::optimal) return found;
  incumbent.ray = std::move(ray);
  return Status::unbounded;
}

Status find_feasible_point(const PreparedProblem& prepared, Incumbent& incumbent,
                           const Limits& limits, std::optional<std::uint64_t> round_limit) {
  LinearProgram nearest = prepared.model;
  nearest.constant = 0;
  nearest.quadratic.assign(nearest.cost.size(), 1);
  for (std::size_t j = 0; j < nearest.cost.size(); ++j) {
    const double wanted = incumbent.point.values[j];
    nearest.cost[j] = -wanted;
    nearest.constant += wanted * wanted / 2;
  }
  std::fill(incumbent.point.prices.begin(), incumbent.point.prices.end(), 0);
  SolveOptions options;
  options.gap = 1e-3;
  options.local_steps = 1;
  options.round_limit = round_limit;
  Summary unused;
  Monitor monitor(options, unused, limits);
  const Status status = run_rounds(
      {nearest, prepared.blocks, options, prepared.device, prepared.tuning}, incumbent, monitor);
  std::fill(incumbent.point.prices.begin(), incumbent.point.prices.end(), 0);
  return status == Status::gap_reached ? Status::optimal : status;
}

}  // namespace bdd::lp
