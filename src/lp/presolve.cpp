#include "src/lp/presolve.hpp"

#include <cmath>

#include "src/base/assert.hpp"

namespace bdd::lp {
namespace {

constexpr double kRounding = 1e-12;

std::vector<std::uint32_t> set_positions(const std::vector<std::uint8_t>& flags) {
  std::vector<std::uint32_t> positions;
  for (std::uint32_t k = 0; k < flags.size(); ++k) {
    if (flags[k] != 0) positions.push_back(k);
  }
  return positions;
}

}  // namespace

Presolve::Presolve(const LinearProgram& model, int max_passes)
    : model_(model),
      by_row_(model.matrix.transposed()),
      lower_(model.lower),
      upper_(model.upper),
      fixed_activity_(model.matrix.rows, 0),
      has_row_(model.matrix.rows, 1),
      has_column_(model.matrix.columns(), 1) {
  bool changed = true;
  for (int pass = 0; changed && pass < max_passes; ++pass) {
    changed = false;
    for (std::uint32_t i = 0; i < has_row_.size(); ++i)
      changed |= has_row_[i] != 0 && reduce_row(i);
    for (std::uint32_t j = 0; j < has_column_.size(); ++j) {
      changed |= has_column_[j] != 0 && reduce_column(j);
    }
  }
  by_row_ = {};
  kept_rows_ = set_positions(has_row_);
  kept_columns_ = set_positions(has_column_);
  reduced_ = restricted(model, kept_rows_, kept_columns_);
  reduced_.lower = picked(lower_, kept_columns_);
  reduced_.upper = picked(upper_, kept_columns_);
  for (std::size_t k = 0; k < kept_rows_.size(); ++k) {
    reduced_.row_lower[k] -= fixed_activity_[kept_rows_[k]];
    reduced_.row_upper[k] -= fixed_activity_[kept_rows_[k]];
  }
}

bool Presolve::reduce_column(std::uint32_t j) {
  if (lower_[j] < upper_[j]) {
    bool has_rows = false;
    for_each_entry(model_.matrix, j,
                   [&](std::uint32_t i, double) { has_rows |= has_row_[i] != 0; });
    if (has_rows) return false;
    double best = best_value(model_.cost[j], model_.quadratic[j], lower_[j], upper_[j]);
    if (std::isinf(best)) {
      if (!variable_ray) variable_ray.emplace(lower_.size(), 0).at(j) = best > 0 ? 1 : -1;
      best = best_value(0, 0, lower_[j], upper_[j]);
    }
    lower_[j] = upper_[j] = best;
  }
  for_each_entry(model_.matrix, j,
                 [&](std::uint32_t i, double a) { fixed_activity_[i] += a * lower_[j]; });
  has_column_[j] = 0;
  return true;
}

bool Presolve::reduce_row(std::uint32_t i) {
  Removal removal{i, false, false, entries_.size(), 0};
  double least = fixed_activity_[i], most = least, size = std::abs(least);
  for_each_entry(by_row_, i, [&](std::uint32_t j, double a) {
    if (has_column_[j] == 0) return;
    const double low = a * (a > 0 ? lower_[j] : upper_[j]),
                 high = a * (a > 0 ? upper_[j] : lower_[j]);
    least += low;
    most += high;
    size += std::isinf(low) && std::isinf(high) ? 0 : std::min(std::abs(low), std::abs(high));
    entries_.push_back({j, a});
  });
  removal.end_entry = entries_.size();
  const double lower = model_.row_lower[i], upper = model_.row_upper[i], slack = kRounding * size;
  const bool idle = least >= lower - slack && most <= upper + slack;
  const bool impossible = least > upper + slack || most < lower - slack;
  const bool forced_down = least >= upper - slack, forced_up = most <= lower + slack;
  if (impossible && !row_ray) {
    row_ray.emplace(has_row_.size(), 0).at(i) = forced_down ? -1 : 1;
    restore_prices(*row_ray, nullptr);
  }
  const bool single = removal.end_entry - removal.first_entry == 1;
  if (idle || impossible || !(forced_down || forced_up || single)) {
    entries_.resize(removal.first_entry);
    has_row_[i] = idle ? 0 : 1;
    return idle;
  }
  if (forced_down || forced_up) {
    (forced_down ? removal.upper_binds : removal.lower_binds) = true;
    for (std::size_t at = removal.first_entry; at < removal.end_entry; ++at) {
      const auto [j, a] = entries_[at];
      lower_[j] = upper_[j] = (a > 0) == forced_down ? lower_[j] : upper_[j];
    }
  } else {
    removal.lower_binds = least < lower;
    removal.upper_binds = most > upper;
    turn_into_bounds(removal);
  }
  removals_.push_back(removal);
  has_row_[i] = 0;
  return true;
}

void Presolve::turn_into_bounds(Removal& removal) {
  const auto [j, a] = entries_[removal.first_entry];
  const double from = (model_.row_lower[removal.row] - fixed_activity_[removal.row]) / a;
  const double to = (model_.row_upper[removal.row] - fixed_activity_[removal.row]) / a;
  lower_[j] = std::clamp(std::min(from, to), lower_[j], upper_[j]);
  upper_[j] = std::clamp(std::max(from, to), lower_[j], upper_[j]);
}

// Each row takes the least price at which no reduced cost presses against a bound that the row
// made. With no values, the objective is left out, as for a ray.
void Presolve::restore_prices(std::vector<double>& prices,
                              const std::vector<double>* values) const {
  for (auto removal = removals_.rbegin(); removal != removals_.rend(); ++removal) {
    double highest = 0, lowest = 0;
    for (std::size_t at = removal->first_entry; at < removal->end_entry; ++at) {
      const auto [j, a] = entries_[at];
      const double slope =
          values != nullptr ? model_.cost[j] + model_.quadratic[j] * (*values)[j] : 0;
      const double price = (slope - column_dot(model_.matrix, j, prices)) / a;
      if (removal->lower_binds) highest = std::max(highest, price);
      if (removal->upper_binds) lowest = std::min(lowest, price);
    }
    prices[removal->row] = highest + lowest;
  }
}

Point Presolve::reduce(const Point& point) const {
  return {picked(point.values, kept_columns_), picked(point.prices, kept_rows_)};
}

Point Presolve::restore(const Point& point) const {
  BDD_ASSERT(point.values.size() == kept_columns_.size() &&
             point.prices.size() == kept_rows_.size());
  Point whole{lower_, std::vector<double>(has_row_.size(), 0)};
  put_back(point.values, kept_columns_, whole.values);
  put_back(point.prices, kept_rows_, whole.prices);
  restore_prices(whole.prices, &whole.values);
  return whole;
}

std::vector<double> Presolve::restore_row_ray(const std::vector<double>& ray) const {
  std::vector<double> whole(has_row_.size(), 0);
  put_back(as_row_ray(reduced_, ray), kept_rows_, whole);
  restore_prices(whole, nullptr);
  return whole;
}

std::vector<double> Presolve::restore_variable_ray(const std::vector<double>& ray) const {
  std::vector<double> whole(has_column_.size(), 0);
  put_back(as_variable_ray(reduced_, ray), kept_columns_, whole);
  return whole;
}

}  // namespace bdd::lp
