#include "src/lp/ray_search.hpp"

#include "src/lp/ray_models.hpp"

namespace bdd::lp {

std::optional<Status> RaySearch::look(const Pdlp& pdlp) {
  const Tuning& tuning = prepared_.tuning;
  if (++pricings_ % tuning.pricings_between_rays != 0) return std::nullopt;
  const LinearProgram& model = judge_.model(Judge::Of::reduced);
  Point drift = pdlp.drift();
  for (const bool of_rows : {true, false}) {
    if ((of_rows ? pdlp.quality().primal_residual : pdlp.quality().dual_residual) <=
        judge_.tolerance())
      continue;
    std::vector<double>& ray = of_rows ? drift.prices : drift.values;
    ray = (of_rows ? as_row_ray : as_variable_ray)(model, std::move(ray));
    if (!(of_rows ? row_ray_tally : variable_ray_tally)(model, ray).is_near(tuning.near_a_ray))
      continue;
    if (const auto status = of_rows ? judge_.row_ray(ray, Judge::Of::reduced)
                                    : judge_.variable_ray(ray, Judge::Of::reduced))
      return status;
    if (pdlp.steps() < std::max(next_refinement_, tuning.first_ray_steps)) continue;
    next_refinement_ = 2 * pdlp.steps();
    return refine(of_rows, of_rows ? Point{pdlp.point().values, {}} : Point{ray, {}}, pdlp.steps());
  }
  return std::nullopt;
}

std::optional<Status> RaySearch::refine(bool of_rows, Point start, std::int64_t max_steps) {
  const LinearProgram model =
      (of_rows ? violation_model : descent_model)(judge_.model(Judge::Of::reduced));
  start.values.resize(model.matrix.columns(), 0);
  start.prices.resize(model.matrix.rows, 0);
  Pdlp pdlp(
      model, {}, within_bounds(model, std::move(start)),
      {prepared_.device, prepared_.tuning, cost_scale_of(model), threads_of(prepared_.options)});
  while (pdlp.steps() < max_steps && !monitor_.round_limit_reached()) {
    monitor_.count_round(pdlp.run_round(false));
    if (!pdlp.look_due() || !pdlp.look(false)) continue;
    const Point& point = pdlp.point();
    const Quality& quality = pdlp.quality();
    // The side that is to be the ray must at least be nearly feasible.
    if ((of_rows ? quality.dual_residual : quality.primal_residual) <= kDefaultTolerance) {
      if (const auto status = of_rows ? judge_.row_ray(point.prices, Judge::Of::reduced)
                                      : judge_.variable_ray(point.values, Judge::Of::reduced))
        return status;
    }
    if (quality.error() < 1e-14) break;
    pdlp.steer();
  }
  return std::nullopt;
}

}  // namespace bdd::lp
