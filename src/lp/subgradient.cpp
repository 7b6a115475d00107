#include <cmath>

#include "kernels/lp/view.hpp"
#include "src/decompose/round_loop.hpp"
#include "src/lp/methods.hpp"
#include "src/lp/rounds/pdlp.hpp"
#include "src/lp/structure.hpp"

namespace bdd::lp {
namespace {

class DualizedBorder final : public Relaxation {
 public:
  DualizedBorder(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor)
      : prepared_(prepared),
        model_(prepared.model),
        incumbent_(incumbent),
        monitor_(monitor),
        tolerance_(
            prepared.options.block_tolerance.value_or(prepared.options.gap.value_or(0) / 10)),
        point_(incumbent.point),
        mean_(point_.values) {
    const std::vector<bool> border = border_of(incidence_of(model_.matrix), prepared.blocks.labels);
    for (std::uint32_t i = 0; i < border.size(); ++i)
      (border[i] ? border_ : interior_).push_back(i);
    for (std::uint32_t j = 0; j < model_.matrix.columns(); ++j) {
      bool held = false;
      for_each_entry(model_.matrix, j, [&](std::uint32_t i, double) { held = held || !border[i]; });
      (held ? held_ : loose_).push_back(j);
    }
    blocks_ = restricted(model_, interior_, held_);
  }

  double solve_blocks() override {
    Point start{picked(point_.values, held_), picked(point_.prices, interior_)};
    for (const std::uint32_t i : interior_) point_.prices[i] = 0;
    const auto cost = [&](std::uint32_t j) {
      return model_.cost[j] - column_dot(model_.matrix, j, point_.prices);
    };
    for (const std::uint32_t j : loose_) {
      point_.values[j] =
          best_value(cost(j), quadratic_of(model_, j), model_.lower[j], model_.upper[j]);
      if (std::isinf(point_.values[j])) refuse_unbounded(j);
    }
    for (std::size_t k = 0; k < held_.size(); ++k) blocks_.cost[k] = cost(held_[k]);
    if (!interior_.empty()) {
      if (pdlp_) {
        pdlp_->take_new_costs();
      } else {
        Pdlp::Settings settings = settings_of(prepared_);
        settings.local_steps.reset();
        pdlp_.emplace(blocks_, LinkedLabels{picked(prepared_.blocks.labels, held_)},
                      std::move(start), settings);
      }
      const Point solved = run_steps(*pdlp_);
      put_back(solved.values, held_, point_.values);
      put_back(solved.prices, interior_, point_.prices);
    }

    const Quality quality = assess(model_, point_, prepared_.cost_scale);
    if (quality.dual_residual <= kDefaultTolerance && !(quality.bound <= bound_)) {
      bound_ = quality.bound;
      incumbent_.point.prices = point_.prices;
    }
    consider_plan(point_.values, quality);
    ++rounds_;
    for (std::size_t j = 0; j < mean_.size(); ++j)
      mean_[j] += (point_.values[j] - mean_[j]) / rounds_;
    return quality.bound;
  }

  void step_multipliers(double step) override {
    const std::vector<double> activity = product(model_.matrix, point_.values);
    for (const std::uint32_t i : border_) {
      if (step == 0) break;
      point_.prices[i] =
          scalar::projected<false>(point_.prices[i] - step * activity[i],
                                   step * model_.row_lower[i], 0.0, step * model_.row_upper[i]);
    }
  }

  void repair(const Limits& limits) override {
    Incumbent nearest{{mean_, point_.prices}, {}};
    if (find_feasible_point(prepared_, nearest, limits, prepared_.tuning.max_rounds_of_a_repair) ==
        Status::infeasible) {
      incumbent_.ray = std::move(nearest.ray);
    }
    consider_plan(nearest.point.values, assess(model_, nearest.point, prepared_.cost_scale));
  }

  WarmStart state() const override {
    return {incumbent_.point.prices, {}, incumbent_.point.values};
  }
  std::optional<double> objective() const override { return objective_; }
  std::optional<double> bound() const override { return bound_; }
  bool infeasible() const override { return !incumbent_.ray.empty(); }

 private:
  Point run_steps(Pdlp& pdlp) {
    for (std::uint64_t steps = 0, next_search = prepared_.tuning.ray_patience;;) {
      while (!pdlp.look_due()) steps += pdlp.run_round(false);
      pdlp.look(true);
      const Quality& quality = pdlp.quality();
      const bool accurate = quality.dual_residual <= kDefaultTolerance / 10 &&
                            quality.error() <= std::max(tolerance_, kDefaultTolerance);
      if (!accurate && steps >= next_search && drifts_along_a_ray(pdlp)) {
        look_for_rays();
        next_search = UINT64_MAX;
      }
      if (accurate || infeasible() || steps >= prepared_.tuning.max_steps_in_a_round ||
          monitor_.limits().reached()) {
        monitor_.summary().steps += steps;
        return pdlp.point();
      }
      pdlp.steer();
    }
  }

  bool drifts_along_a_ray(const Pdlp& pdlp) const {
    const Point drift = pdlp.drift();
    const double near = prepared_.tuning.near_a_ray;
    return row_ray_tally(blocks_, as_row_ray(blocks_, drift.prices)).is_near(near) ||
           variable_ray_tally(blocks_, as_variable_ray(blocks_, drift.values)).is_near(near);
  }

  // A drift is no proof, so the default method says whether the blocks have an optimum.
  void look_for_rays() {
    const LinkedLabels labels{picked(prepared_.blocks.labels, held_)};
    Incumbent found{origin_of(blocks_), {}};
    const Status status =
        solve_aside({blocks_, labels, prepared_.options, prepared_.device, prepared_.tuning}, found,
                    monitor_.limits(), prepared_.tuning.max_rounds_of_a_repair);
    const std::vector<double>& ray = found.ray;
    if (status == Status::infeasible) {
      incumbent_.ray.assign(model_.matrix.rows, 0);
      put_back(ray, interior_, incumbent_.ray);
    } else if (status == Status::unbounded) {
      const auto by_size = [](double a, double b) { return std::abs(a) < std::abs(b); };
      refuse_unbounded(held_[std::max_element(ray.begin(), ray.end(), by_size) - ray.begin()]);
    }
  }

  [[noreturn]] void refuse_unbounded(std::uint32_t variable) const {
    throw UnboundedBlock{prepared_.blocks.labels[variable], variable};
  }

  void consider_plan(const std::vector<double>& values, const Quality& quality) {
    if (quality.primal_residual > kDefaultTolerance ||
        (objective_ && quality.objective >= *objective_))
      return;
    objective_ = quality.objective;
    incumbent_.point.values = values;
  }

  const PreparedProblem& prepared_;
  const LinearProgram& model_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  double tolerance_;
  std::vector<std::uint32_t> border_, interior_;
  std::vector<std::uint32_t> held_, loose_;  // A variable with no interior row has a closed form.
  LinearProgram blocks_;
  std::optional<Pdlp> pdlp_;
  Point point_;
  std::vector<double> mean_;
  double rounds_ = 0;
  std::optional<double> objective_, bound_;
};

}  // namespace

Status solve_subgradient(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor) {
  DualizedBorder relaxation(prepared, incumbent, monitor);
  return run_subgradient(relaxation, prepared.options, monitor);
}

}  // namespace bdd::lp
