// A shard's arrays, and the work on them that is done once a round or less. Written once for
// every backend; docs/linear-programs.md derives it.
#pragma once

#include "kernels/lp/shard.hpp"
#include "src/base/portable.hpp"

namespace bdd::lp {

struct View {
  struct Matrix {
    const int *slice_starts, *positions;
    const double* values;
  };
  struct Variable {
    double *now, *anchor, *pdhg, *change;
  };

  Matrix by_column, by_row;
  // By column.
  double* cost;
  const double *quadratic, *lower, *upper;
  Variable value;
  double* reflected;
  // By row. The PDHG price is two_sided(keep * price - step * activity, floor, ceiling).
  const double *row_lower, *row_upper;
  double *keep, *step, *floor, *ceiling, *activity;
  Variable price;
  // By copy, and the last by border row.
  const int *copy_position, *copy_border;
  const double* copy_part;
  double *share, *claim, *total_claim;

  StepRule rule;
};

// `Memory` provides copy(vector) and zeros(count), which return pointers on its device.
template <class Memory>
View make_view(const Layout& layout, Memory& memory) {
  const auto matrix = [&](const SlicedMatrix& m) {
    return View::Matrix{memory.copy(m.slice_starts), memory.copy(m.positions),
                        memory.copy(m.values)};
  };
  const auto variable = [&](const std::vector<double>& start) {
    return View::Variable{memory.copy(start), memory.copy(start), memory.copy(start),
                          memory.zeros(start.size())};
  };
  const std::size_t rows = layout.row_lower.size();
  return {matrix(layout.by_column),
          matrix(layout.by_row),
          memory.copy(layout.cost),
          layout.quadratic.empty() ? nullptr : memory.copy(layout.quadratic),
          memory.copy(layout.lower),
          memory.copy(layout.upper),
          variable(layout.start_values),
          memory.zeros(layout.cost.size()),
          memory.copy(layout.row_lower),
          memory.copy(layout.row_upper),
          memory.zeros(rows),
          memory.zeros(rows),
          memory.zeros(rows),
          memory.zeros(rows),
          memory.zeros(rows),
          variable(layout.start_prices),
          memory.copy(layout.copy_position),
          memory.copy(layout.copy_border),
          memory.copy(layout.copy_part),
          memory.copy(layout.start_shares),
          memory.zeros(layout.copy_position.size()),
          memory.zeros(layout.border_starts.size() - 1),
          {}};
}

// The weight of the anchor in step number `step` since the restart.
BDD_ANYWHERE double anchor_weight(std::int64_t step) { return 1 / static_cast<double>(step + 2); }

namespace scalar {
BDD_ANYWHERE double most(double a, double b) { return larger(a, b); }
BDD_ANYWHERE double least(double a, double b) { return smaller(a, b); }
#define BDD_STEP_FUNCTION BDD_ANYWHERE
#include "kernels/lp/step.inc"
#undef BDD_STEP_FUNCTION
}  // namespace scalar

BDD_ANYWHERE void restart_column(const View& v, int position) {
  v.value.now[position] = v.value.anchor[position] = v.value.pdhg[position];
}

BDD_ANYWHERE void restart_row(const View& v, int position) {
  v.price.now[position] = v.price.anchor[position] = v.price.pdhg[position];
  v.keep[position] = 1;
  v.step[position] = v.rule.dual;
  v.floor[position] = v.rule.dual * v.row_lower[position];
  v.ceiling[position] = v.rule.dual * v.row_upper[position];
}

// Ties a copy to its share of the row, and to the row's multiplier.
BDD_ANYWHERE void tie_copy(const View& v, int copy, double multiplier) {
  const int position = v.copy_position[copy];
  v.floor[position] = v.ceiling[position] =
      v.step[position] * v.share[copy] + (1 - kBorderKeep) * multiplier;
}

// After `restart_row`. In lockstep a copy holds its price until the exchange.
BDD_ANYWHERE void restart_copy(const View& v, int copy) {
  const int position = v.copy_position[copy];
  if (v.rule.lockstep) {
    v.step[position] = v.floor[position] = v.ceiling[position] = 0;
    return;
  }
  v.keep[position] = kBorderKeep;
  v.step[position] = kBorderKeep * v.rule.dual / v.copy_part[copy];
  tie_copy(v, copy, v.price.pdhg[position]);
}

// The exchange is `make_claim` for each copy, the sum of each row's claims, and `settle_claim`.
BDD_ANYWHERE void make_claim(const View& v, int copy) {
  const int position = v.copy_position[copy];
  v.claim[copy] = v.rule.lockstep ? v.activity[position]
                                  : v.copy_part[copy] * v.price.pdhg[position] -
                                        v.rule.dual * kBorderFreedom * v.share[copy];
}

// `weight` is the anchor's in the round's last step.
BDD_ANYWHERE void settle_claim(const View& v, int copy, double weight, bool sampled) {
  const int position = v.copy_position[copy];
  const double total = v.total_claim[v.copy_border[copy]];
  const double step = v.rule.lockstep ? v.rule.dual : v.rule.dual * kBorderFreedom;
  const double before = v.price.pdhg[position];
  const double multiplier =
      scalar::two_sided(v.rule.lockstep ? before - step * total : total,
                        step * v.row_lower[position], step * v.row_upper[position]);
  if (v.rule.lockstep) {
    v.price.now[position] = scalar::moved(before, multiplier, v.price.anchor[position], weight);
    v.price.change[position] = multiplier - before;
  } else {
    v.share[copy] -= v.copy_part[copy] * (before - multiplier) / step;
    tie_copy(v, copy, multiplier);
  }
  if (sampled) v.price.pdhg[position] = multiplier;
}

}  // namespace bdd::lp
