#include "src/lp/ray_search.hpp"

#include "src/lp/ray_models.hpp"

namespace bdd::lp {

std::optional<Status> RaySearch::look(const Pdlp& pdlp) {
  const Tuning& tuning = prepared_.tuning;
  const LinearProgram& model = judge_.model(Judge::Of::reduced);
  for (const bool of_rows : {true, false}) {
    const double residual = of_rows ? pdlp.quality().primal_residual : pdlp.quality().dual_residual;
    auto& [halvings, next_refinement] = of_rows ? primal_ : dual_;
    halvings.note(residual, pdlp.steps());
    if (residual <= judge_.tolerance() || pdlp.steps() < next_refinement ||
        !halvings.stalled(pdlp.steps(), tuning.ray_patience))
      continue;
    std::vector<double> ray = of_rows ? as_row_ray(model, pdlp.drift().prices)
                                      : as_variable_ray(model, pdlp.drift().values);
    if (!(of_rows ? row_ray_tally : variable_ray_tally)(model, ray).is_near(tuning.near_a_ray))
      continue;
    if (const auto status = judge_.ray(of_rows, ray, Judge::Of::reduced)) return status;
    next_refinement = 2 * pdlp.steps();
    if (const auto status = refine(of_rows, of_rows ? pdlp.point().values : ray, pdlp.steps()))
      return status;
  }
  return std::nullopt;
}

std::optional<Status> RaySearch::refine(bool of_rows, std::vector<double> values,
                                        std::int64_t max_steps) {
  const LinearProgram model =
      (of_rows ? violation_model : descent_model)(judge_.model(Judge::Of::reduced));
  for (double& value : values) value *= of_rows ? 1 : kDescentBox;
  values.resize(model.matrix.columns(), 0);
  Pdlp pdlp(
      model, {},
      within_bounds(model, {std::move(values), std::vector<double>(model.matrix.rows, 0)}),
      {prepared_.device, prepared_.tuning, cost_scale_of(model), threads_of(prepared_.options)});
  while (pdlp.steps() < max_steps && !monitor_.round_limit_reached()) {
    monitor_.count_round(pdlp.run_round(false));
    if (!pdlp.look_due() || !pdlp.look(false)) continue;
    const Point& point = pdlp.point();
    const Quality& quality = pdlp.quality();
    // The side that is to be the ray must at least be nearly feasible.
    if ((of_rows ? quality.dual_residual : quality.primal_residual) <= kDefaultTolerance) {
      if (const auto status =
              judge_.ray(of_rows, of_rows ? point.prices : point.values, Judge::Of::reduced))
        return status;
    }
    if (quality.error() < 1e-14) break;
    pdlp.steer();
  }
  return std::nullopt;
}

}  // namespace bdd::lp
