#include "src/lp/presolve/postsolve.hpp"

#include <algorithm>

namespace bdd::lp {
namespace {

struct TermRun {
  const Postsolve::Term *first, *last;

  const Postsolve::Term* begin() const { return first; }
  const Postsolve::Term* end() const { return last; }
  double dot(const std::vector<double>& by_line) const {
    double sum = 0;
    for (const auto& [line, value] : *this) sum += value * by_line[line];
    return sum;
  }
};

}  // namespace

void Postsolve::add(Reduction reduction, const Terms& rows, const Terms& columns) {
  reduction.rows = static_cast<std::uint32_t>(rows.size());
  reduction.columns = static_cast<std::uint32_t>(columns.size());
  reductions_.push_back(reduction);
  terms_.insert(terms_.end(), rows.begin(), rows.end());
  terms_.insert(terms_.end(), columns.begin(), columns.end());
}

void Postsolve::column_fixed(std::uint32_t column, double value, double slope, const Terms& rows) {
  add({Kind::fixed, false, false, 0, column, 0, 0, value, slope, 0}, rows, {});
}

void Postsolve::row_became_bounds(std::uint32_t row, bool lower_binds, bool upper_binds,
                                  const Terms& columns) {
  add({Kind::bounds, lower_binds, upper_binds, row, 0, 0, 0, 0, 0, 0}, {}, columns);
}

void Postsolve::column_substituted(Term column, double cost, const Terms& other_rows,
                                   std::uint32_t row, double side, const Terms& other_columns) {
  add({Kind::substituted, false, false, row, column.line, 0, 0, side, cost, column.value},
      other_rows, other_columns);
}

template <class Undo>
void Postsolve::backwards(const Undo& undo) const {
  const Term* end = terms_.data() + terms_.size();
  for (auto reduction = reductions_.rbegin(); reduction != reductions_.rend(); ++reduction) {
    const TermRun columns{end - reduction->columns, end};
    const TermRun rows{columns.first - reduction->rows, columns.first};
    undo(*reduction, rows, columns);
    end = rows.first;
  }
}

void Postsolve::reduce_prices(std::vector<double>& prices) const {
  const Term* first = terms_.data();
  for (const Reduction& reduction : reductions_) {
    const TermRun rows{first, first + reduction.rows};
    if (reduction.kind == Kind::substituted)
      prices[reduction.row] -= (reduction.cost - rows.dot(prices)) / reduction.pivot;
    first = rows.last + reduction.columns;
  }
}

void Postsolve::restore_values(std::vector<double>& values, Of of) const {
  backwards([&](const Reduction& reduction, TermRun, TermRun columns) {
    const double value = of == Of::point ? reduction.value : 0;
    if (reduction.kind == Kind::fixed) values[reduction.column] = value;
    if (reduction.kind == Kind::substituted)
      values[reduction.column] = (value - columns.dot(values)) / reduction.pivot;
  });
}

void Postsolve::restore_prices(std::vector<double>& prices, std::vector<double> reduced_costs,
                               Of of) const {
  backwards([&](const Reduction& reduction, TermRun rows, TermRun columns) {
    const double reduced = (of == Of::point ? reduction.cost : 0) - rows.dot(prices);
    if (reduction.kind == Kind::fixed) {
      reduced_costs[reduction.column] = reduced;
    } else if (reduction.kind == Kind::substituted) {
      reduced_costs[reduction.column] = -reduction.pivot * prices[reduction.row];
      prices[reduction.row] += reduced / reduction.pivot;
    } else {
      // The least price at which no reduced cost presses against a bound that the row made.
      double highest = 0, lowest = 0;
      for (const auto& [j, a] : columns) {
        if (reduction.lower_binds) highest = std::max(highest, reduced_costs[j] / a);
        if (reduction.upper_binds) lowest = std::min(lowest, reduced_costs[j] / a);
      }
      prices[reduction.row] = highest + lowest;
      for (const auto& [j, a] : columns) reduced_costs[j] -= a * (highest + lowest);
    }
  });
}

}  // namespace bdd::lp
