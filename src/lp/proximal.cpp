#include <cmath>

#include "src/decompose/round_loop.hpp"
#include "src/lp/methods.hpp"
#include "src/lp/pdlp.hpp"
#include "src/lp/presolve.hpp"

namespace bdd::general {
namespace {

class Rounds final : public ProximalRounds {
 public:
  Rounds(const Job& job, const Presolve& presolve, Findings& findings, Monitor& monitor)
      : model_(job.model),
        options_(job.options),
        gap_(job.options.gap.value_or(kDefaultTolerance)),
        presolve_(presolve),
        findings_(findings),
        monitor_(monitor),
        pdlp_(presolve.reduced(), picked(job.blocks, presolve.kept_columns()),
              presolve.reduce(findings.point), job.device, job.options.local_steps) {
    monitor.end_phase("prepare");
  }

  int run_round(bool last) override {
    const int steps = pdlp_.run_round(last);
    sampled_ = last || pdlp_.sample_due();
    return steps;
  }
  bool check_due() const override { return sampled_; }

  std::optional<Status> check() override {
    if (!sampled_) return std::nullopt;
    monitor_.end_phase("steps");
    Point point = presolve_.restore(pdlp_.sample());
    const Quality quality = assess(model_, point);
    std::optional<Status> stop = verdict(quality);
    if (stop || quality.error() < least_error_) {
      least_error_ = quality.error();
      findings_.point = std::move(point);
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
      return WarmStart{findings_.point.prices, {}, findings_.point.values};
    });
    if (!stop && checks_ > 0) {
      if (checks_ % kChecksBetweenRays == 0) stop = look_for_rays(quality);
      pdlp_.steer(quality);
    }
    ++checks_;
    monitor_.end_phase("check");
    return stop;
  }

 private:
  static constexpr std::uint64_t kChecksBetweenRays = 8;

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
        findings_.ray = presolve_.restore_row_ray(drift.prices);
        if (proves_infeasible(model_, findings_.ray)) return Status::infeasible;
      }
      if (quality.dual_residual > tolerance) {
        findings_.ray = presolve_.restore_variable_ray(drift.values);
        if (is_endless_descent(model_, findings_.ray)) return Status::unbounded;
      }
    }
    findings_.ray.clear();
    return std::nullopt;
  }

  const LinearProgram& model_;
  const SolveOptions& options_;
  double gap_;
  const Presolve& presolve_;
  Findings& findings_;
  Monitor& monitor_;
  Pdlp pdlp_;
  bool sampled_ = true;
  std::uint64_t checks_ = 0, next_record_ = 0;
  double least_error_ = kInfinity;
};

// Here `unbounded` only means that there is a ray; there may be no point to start it from.
Status run_rounds(const Job& job, Findings& findings, Monitor& monitor) {
  const Presolve presolve(job.model);
  if (presolve.row_ray && proves_infeasible(job.model, *presolve.row_ray)) {
    findings.ray = *presolve.row_ray;
    return Status::infeasible;
  }
  if (presolve.variable_ray && is_endless_descent(job.model, *presolve.variable_ray)) {
    findings.ray = *presolve.variable_ray;
    return Status::unbounded;
  }
  Rounds rounds(job, presolve, findings, monitor);
  return run_proximal(rounds, monitor).value_or(Status::interrupted);
}

}  // namespace

Point origin_of(const LinearProgram& model) {
  Point origin{{}, std::vector<double>(model.matrix.rows, 0)};
  for (std::size_t j = 0; j < model.lower.size(); ++j) {
    origin.values.push_back(best_value(0, 0, model.lower[j], model.upper[j]));
  }
  return origin;
}

Status solve_proximal(const Job& job, Findings& findings, Monitor& monitor) {
  const Status status = run_rounds(job, findings, monitor);
  if (status != Status::unbounded) return status;
  std::vector<double> ray = std::move(findings.ray);
  findings = {origin_of(job.model), {}};
  const Status found =
      find_feasible_point(job, findings, monitor.limits(), job.options.round_limit);
  if (found != Status::optimal) return found;
  findings.ray = std::move(ray);
  return Status::unbounded;
}

Status find_feasible_point(const Job& job, Findings& findings, const Limits& limits,
                           std::optional<std::uint64_t> round_limit) {
  LinearProgram nearest = job.model;
  nearest.constant = 0;
  for (std::size_t j = 0; j < nearest.cost.size(); ++j) {
    const double wanted = findings.point.values[j];
    nearest.quadratic[j] = 1;
    nearest.cost[j] = -wanted;
    nearest.constant += wanted * wanted / 2;
  }
  std::fill(findings.point.prices.begin(), findings.point.prices.end(), 0);
  SolveOptions options;
  options.gap = 1e-3;
  options.local_steps = 1;
  options.round_limit = round_limit;
  options.time_limit = limits.seconds_left();
  options.interrupt = limits.interrupt();
  Summary unused;
  Monitor monitor(options, unused);
  const Status status = run_rounds({nearest, job.blocks, options, job.device}, findings, monitor);
  std::fill(findings.point.prices.begin(), findings.point.prices.end(), 0);
  return status == Status::gap_reached ? Status::optimal : status;
}

}  // namespace bdd::general
