#include "src/lp/presolve/presolve.hpp"

#include "src/base/assert.hpp"

namespace bdd::lp {

Presolve::Presolve(const LinearProgram& model, const Tuning& tuning, const Limits& limits)
    : model_(model), reduced_(reduce_model(model, tuning, limits)) {}

Point Presolve::reduce(const Point& point) const {
  std::vector<double> prices = point.prices;
  reduced_.postsolve.reduce_prices(prices);
  return within_bounds(reduced(),
                       {picked(point.values, kept_columns()), picked(prices, kept_rows())});
}

std::vector<double> Presolve::restore_values(const std::vector<double>& values,
                                             Postsolve::Of of) const {
  BDD_ASSERT(values.size() == kept_columns().size());
  std::vector<double> whole(model_.matrix.columns(), 0);
  put_back(values, kept_columns(), whole);
  reduced_.postsolve.restore_values(whole, of);
  return whole;
}

std::vector<double> Presolve::restore_prices(const Point& point, Postsolve::Of of) const {
  BDD_ASSERT(point.prices.size() == kept_rows().size());
  std::vector<double> whole(model_.matrix.rows, 0), reduced_costs(model_.matrix.columns(), 0);
  put_back(point.prices, kept_rows(), whole);
  for (std::uint32_t j = 0; j < kept_columns().size(); ++j) {
    const double slope = of == Postsolve::Of::point ? slope_at(reduced(), j, point.values[j]) : 0;
    reduced_costs[kept_columns()[j]] = slope - column_dot(reduced().matrix, j, point.prices);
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
