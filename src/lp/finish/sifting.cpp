#include "src/lp/finish/sifting.hpp"

#include <algorithm>
#include <cmath>

namespace bdd::lp {
namespace {

std::vector<std::uint32_t> set_positions(const std::vector<std::uint8_t>& flags) {
  std::vector<std::uint32_t> positions;
  for (std::uint32_t k = 0; k < flags.size(); ++k) {
    if (flags[k] != 0) positions.push_back(k);
  }
  return positions;
}

// Returns false if all were set already.
bool set_all(std::vector<std::uint8_t>& flags) {
  const bool any = std::count(flags.begin(), flags.end(), 0) > 0;
  std::fill(flags.begin(), flags.end(), 1);
  return any;
}

}  // namespace

Sifting::Sifting(const Simplex& simplex, const LinearProgram& model, Point start,
                 std::vector<std::uint8_t> columns, std::vector<std::uint8_t> rows)
    : simplex_(simplex),
      model_(model),
      state_{std::move(start)},
      has_column_(std::move(columns)),
      has_row_(std::move(rows)) {
  has_column_.resize(model.matrix.columns(), 1);
  has_row_.resize(model.matrix.rows, 1);
  guess_basis();
}

// It may have too many lines or too few, which Clp mends as it factorises.
void Sifting::guess_basis() {
  const Point& point = state_.point;
  for (std::size_t j = 0; j < point.values.size(); ++j) {
    const double value = point.values[j];
    state_.columns.push_back(value == model_.lower[j]   ? Place::at_lower
                             : value == model_.upper[j] ? Place::at_upper
                                                        : Place::basic);
  }
  for (const double price : point.prices) {
    state_.rows.push_back(price == 0  ? Place::basic
                          : price > 0 ? Place::at_lower
                                      : Place::at_upper);
  }
}

SimplexEnd Sifting::solve(SimplexSettings settings, std::uint64_t& pivots) {
  using Method = SimplexSettings::Method;
  for (int tries_left = 2;;) {
    const std::uint64_t before = pivots;
    const SimplexEnd end = solve_part(settings, pivots);
    settings.max_pivots -= std::min(settings.max_pivots, pivots - before);
    bool more_columns = false, more_rows = false, moved = false;
    if (end == SimplexEnd::optimal) {
      more_columns = add_columns(settings.tolerance * settings.cost_unit);
      more_rows = add_rows(settings.tolerance);
      moved = !more_columns && !more_rows && tries_left-- > 0 && move_to_bounds();
    } else if (end == SimplexEnd::infeasible) {
      more_columns = set_all(has_column_);
    } else if (end == SimplexEnd::unbounded) {
      more_rows = set_all(has_row_);
    }
    if (!more_columns && !more_rows && !moved) return end;
    settings.method = end == SimplexEnd::optimal && !more_columns ? Method::dual : Method::primal;
  }
}

SimplexEnd Sifting::solve_part(const SimplexSettings& settings, std::uint64_t& pivots) {
  const std::vector<std::uint32_t> columns = set_positions(has_column_),
                                   rows = set_positions(has_row_);
  LinearProgram part = restricted(model_, rows, columns);
  std::vector<double> resting = state_.point.values;
  for (const std::uint32_t j : columns) resting[j] = 0;
  const std::vector<double> taken = product(model_.matrix, resting);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    part.row_lower[k] -= taken[rows[k]];
    part.row_upper[k] -= taken[rows[k]];
  }
  SimplexState state{{picked(state_.point.values, columns), picked(state_.point.prices, rows)},
                     picked(state_.columns, columns),
                     picked(state_.rows, rows)};
  const SimplexEnd end = simplex_.solve(part, settings, state, pivots);
  put_back(state.point.values, columns, state_.point.values);
  put_back(state.point.prices, rows, state_.point.prices);
  put_back(state.columns, columns, state_.columns);
  put_back(state.rows, rows, state_.rows);
  return end;
}

// The primal method leaves lines between their bounds where moving them would gain nothing. At a
// bound they are still as good, and the dual method makes the rest fit.
bool Sifting::move_to_bounds() {
  bool any = false;
  const auto move = [&](Place& place, double& value, double lower, double upper) {
    if (place != Place::between || (std::isinf(lower) && std::isinf(upper))) return;
    place = value - lower <= upper - value ? Place::at_lower : Place::at_upper;
    value = place == Place::at_lower ? lower : upper;
    any = true;
  };
  std::vector<double> activity = product(model_.matrix, state_.point.values);
  for (std::size_t i = 0; i < activity.size(); ++i)
    move(state_.rows[i], activity[i], model_.row_lower[i], model_.row_upper[i]);
  for (std::size_t j = 0; j < state_.columns.size(); ++j)
    move(state_.columns[j], state_.point.values[j], model_.lower[j], model_.upper[j]);
  return any;
}

bool Sifting::add_columns(double tolerance) {
  bool any = false;
  for (std::size_t j = 0; j < has_column_.size(); ++j) {
    if (has_column_[j] != 0) continue;
    const double reduced = model_.cost[j] - column_dot(model_.matrix, j, state_.point.prices);
    if ((state_.columns[j] == Place::at_lower ? reduced : -reduced) >= -tolerance) continue;
    has_column_[j] = 1;
    any = true;
  }
  return any;
}

bool Sifting::add_rows(double tolerance) {
  const std::vector<double> activity = product(model_.matrix, state_.point.values);
  bool any = false;
  for (std::size_t i = 0; i < has_row_.size(); ++i) {
    const double violation =
        std::max(model_.row_lower[i] - activity[i], activity[i] - model_.row_upper[i]);
    if (has_row_[i] != 0 || violation <= tolerance) continue;
    has_row_[i] = 1;
    any = true;
  }
  return any;
}

}  // namespace bdd::lp
