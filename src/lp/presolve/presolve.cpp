#include "src/lp/presolve/presolve.hpp"

#include "src/base/assert.hpp"

namespace bdd::lp {

Presolve::Presolve(const LinearProgram& model, const Tuning& tuning, const Limits& limits)
    : model_(model), reduced_(reduce_model(model, tuning, limits)) {}

LinkedLabels Presolve::reduce(const LinkedLabels& blocks) const {
  if (!reduced_.model) return blocks;
  const std::vector<std::uint32_t>& kept = reduced_.columns;
  LinkedLabels reduced{picked(blocks.labels, kept)};
  for (const std::uint32_t j : blocks.linking) {
    const auto at = std::lower_bound(kept.begin(), kept.end(), j);
    if (at != kept.end() && *at == j)
      reduced.linking.push_back(static_cast<std::uint32_t>(at - kept.begin()));
  }
  return reduced;
}

Point Presolve::reduce(Point point) const {
  if (!reduced_.model) return point;
  reduced_.postsolve.reduce_prices(point.prices);
  return within_bounds(
      reduced(), {picked(point.values, reduced_.columns), picked(point.prices, reduced_.rows)});
}

std::vector<double> Presolve::restore_values(const std::vector<double>& values,
                                             Postsolve::Of of) const {
  if (!reduced_.model) return values;
  BDD_ASSERT(values.size() == reduced_.columns.size());
  std::vector<double> whole(model_.matrix.columns(), 0);
  put_back(values, reduced_.columns, whole);
  reduced_.postsolve.restore_values(whole, of);
  return whole;
}

std::vector<double> Presolve::restore_prices(const Point& point, Postsolve::Of of) const {
  if (!reduced_.model) return point.prices;
  BDD_ASSERT(point.prices.size() == reduced_.rows.size());
  std::vector<double> whole(model_.matrix.rows, 0), reduced_costs(model_.matrix.columns(), 0);
  put_back(point.prices, reduced_.rows, whole);
  for (std::uint32_t j = 0; j < reduced_.columns.size(); ++j) {
    const double slope = of == Postsolve::Of::point ? slope_at(reduced(), j, point.values[j]) : 0;
    reduced_costs[reduced_.columns[j]] = slope - column_dot(reduced().matrix, j, point.prices);
  }
  reduced_.postsolve.restore_prices(whole, std::move(reduced_costs), of);
  return whole;
}

Point Presolve::restore(const Point& point) const {
  return within_bounds(model_, {restore_values(point.values, Postsolve::Of::point),
                                restore_prices(point, Postsolve::Of::point)});
}

std::vector<double> Presolve::restore_row_ray(const std::vector<double>& ray) const {
  return as_row_ray(model_, restore_prices({{}, as_row_ray(reduced(), ray)}, Postsolve::Of::ray));
}

std::vector<double> Presolve::restore_variable_ray(const std::vector<double>& ray) const {
  return as_variable_ray(model_,
                         restore_values(as_variable_ray(reduced(), ray), Postsolve::Of::ray));
}

}  // namespace bdd::lp
