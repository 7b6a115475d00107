#include "src/lp/judge.hpp"

#include <cmath>
#include <utility>

namespace bdd::lp {

Judge::Judge(const PreparedProblem& prepared, const Presolve& presolve, Incumbent& incumbent,
             Monitor& monitor)
    : prepared_(prepared),
      presolve_(presolve),
      incumbent_(incumbent),
      monitor_(monitor),
      gap_(prepared.options.gap.value_or(kDefaultTolerance)) {}

void Judge::Best::offer(const std::vector<double>& offered, std::optional<double> its_loss,
                        double its_error) {
  if (loss ? !its_loss || *its_loss >= *loss : !its_loss && its_error > error) return;
  side = offered;
  loss = its_loss;
  error = its_error;
}

std::optional<Status> Judge::verdict(const Quality& quality) const {
  if (meets(quality, std::min(gap_, kDefaultTolerance))) return Status::optimal;
  const bool reached = prepared_.options.reference_objective
                           ? quality.dual_residual <= tolerance() &&
                                 monitor_.gap_reached(std::nullopt, quality.bound)
                           : meets(quality, gap_);
  return reached ? std::optional(Status::gap_reached) : std::nullopt;
}

std::optional<Status> Judge::accept(Point whole, bool finishing) {
  const Quality quality =
      assess(prepared_.model, whole, cost_scale(), threads_of(prepared_.options));
  const std::optional<Status> status = verdict(quality);
  if (!status || (incumbent_.vertex && quality.error() >= vertex_error_)) return std::nullopt;
  incumbent_.vertex = finishing;
  if (finishing) vertex_error_ = quality.error();
  incumbent_.point = std::move(whole);
  monitor_.record(
      quality.primal_residual <= tolerance() ? std::optional(quality.objective) : std::nullopt,
      quality.bound, finishing, quality.error());
  return status;
}

std::optional<Status> Judge::iterate(const Point& point, const Quality& quality) {
  const auto if_within = [&](double residual, double value) {
    return residual <= tolerance() ? std::optional(value) : std::nullopt;
  };
  values_.offer(point.values, if_within(quality.primal_residual, quality.objective),
                quality.error());
  prices_.offer(point.prices, if_within(quality.dual_residual, -quality.bound), quality.error());
  if (verdict(quality)) {
    if (const auto status = accept(presolve_.restore(point), false)) return status;
  }
  if (iterates_++ >= next_record_) {
    monitor_.record(values_.loss, prices_.loss ? std::optional(-*prices_.loss) : std::nullopt,
                    false, quality.error());
    next_record_ = iterates_ + std::min<std::uint64_t>(iterates_ / 100, 100);
  }
  monitor_.checkpoint([&] {
    Point whole = presolve_.restore(point);
    return WarmStart{std::move(whole.prices), {}, std::move(whole.values)};
  });
  return std::nullopt;
}

std::optional<Status> Judge::vertex(Point point, Of of) {
  return accept(of == Of::whole ? std::move(point) : presolve_.restore(point), true);
}

std::optional<Status> Judge::ray(bool of_rows, const std::vector<double>& direction, Of of) {
  const LinearProgram& whole = prepared_.model;
  std::vector<double> ray = of == Of::whole
                                ? (of_rows ? as_row_ray : as_variable_ray)(whole, direction)
                            : of_rows ? presolve_.restore_row_ray(direction)
                                      : presolve_.restore_variable_ray(direction);
  // What is noise in a ray, and what a small entry that it needs, shows only by trying.
  for (const double noise : {0.0, 1e-16, 1e-13, 1e-10, 1e-7}) {
    bool changed = noise == 0;
    for (double& entry : ray) changed |= std::abs(entry) < noise && std::exchange(entry, 0) != 0;
    if (!changed ||
        !(of_rows ? row_ray_tally : variable_ray_tally)(whole, ray).holds_in_every_line())
      continue;
    incumbent_.ray = std::move(ray);
    return of_rows ? Status::infeasible : Status::unbounded;
  }
  return std::nullopt;
}

void Judge::take_best() {
  if (iterates_ > 0) incumbent_.point = presolve_.restore({values_.side, prices_.side});
}

}  // namespace bdd::lp
