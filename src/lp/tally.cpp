#include "src/lp/tally.hpp"

#include "src/base/assert.hpp"

namespace bdd::lp {
namespace {

// A bound this many times further out than the value counts as none: the least error in the
// reduced cost would be multiplied by it.
constexpr double kFarBound = 1e7;

double violation_of(double value, double lower, double upper) {
  return std::isnan(value) ? value : std::max({lower - value, value - upper, 0.0});
}

// Returns the reduced cost.
double price_column(const LinearProgram& model, const Point& point, const CostScale& scale,
                    std::size_t j, Tally& tally) {
  const double x = point.values[j], q = quadratic_of(model, j);
  double reduced = model.cost[j], terms = std::abs(reduced);
  for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
    reduced -= a * point.prices[i];
    terms += std::abs(a * point.prices[i]);
  });
  // A bound would multiply what is only the rounding of the sum.
  if (scale.cancelled_part > 0 && std::abs(reduced) <= 1e-15 * terms) reduced = 0;
  // Most columns of a large model.
  if (x == 0 && model.lower[j] == 0 && reduced >= 0 && model.upper[j] >= 0) return reduced;
  tally.objective.add((model.cost[j] + q * x / 2) * x);
  if (!(x >= model.lower[j] && x <= model.upper[j])) tally.primal.add(kInfinity, 0, 1);
  const double best = best_value(reduced, q, model.lower[j], model.upper[j]);
  if (q > 0 || std::abs(best) <= kFarBound * (1 + std::abs(x))) {
    tally.bound.add((reduced + q * best / 2) * best);
  } else {
    tally.dual.add(std::abs(reduced), terms, scale.unit);
  }
  return reduced + q * x;
}

void price_rows(const LinearProgram& model, const Charge& lines, const Point& point,
                std::vector<Pricing::Row>& rows, Tally& tally) {
  rows.resize(model.matrix.rows);
  lines.rows.for_each_run([&](std::size_t first, std::size_t end) {
    std::fill_n(&rows[first], end - first, Pricing::Row{});
  });
  lines.columns_in_rows.for_each_run([&](std::size_t first, std::size_t end) {
    for (std::size_t j = first; j < end; ++j) {
      const double x = point.values[j];
      if (x == 0) continue;
      for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
        rows[i].activity += a * x;
        rows[i].terms += std::abs(a * x);
      });
    }
  });
  lines.rows.for_each_run([&](std::size_t first, std::size_t end) {
    for (std::size_t i = first; i < end; ++i) {
      const double lower = model.row_lower[i], upper = model.row_upper[i], y = point.prices[i];
      tally.primal.add(violation_of(rows[i].activity, lower, upper), rows[i].terms, 1);
      if (y != 0) tally.bound.add(y * pressed(y, lower, upper));
    }
  });
}

}  // namespace

void Tally::Violations::add(double violation, double own_scale, double unit) {
  if (violation == 0) return;
  squares += (violation / unit) * (violation / unit);
  worst = std::max(worst, violation / (unit + own_scale));
}

double Tally::Violations::residual(double norm) const {
  constexpr double kSingleSlack = 10;
  const double relative = std::sqrt(squares.value()) / (1 + norm);
  return std::isnan(relative) ? kInfinity : std::max(relative, worst / kSingleSlack);
}

Tally& Tally::operator+=(const Tally& other) {
  for (const int sign : {0, 1}) {
    objective.by_sign[sign] += other.objective.by_sign[sign];
    bound.by_sign[sign] += other.bound.by_sign[sign];
  }
  for (const auto side : {&Tally::primal, &Tally::dual}) {
    (this->*side).squares += (other.*side).squares;
    (this->*side).worst = std::max((this->*side).worst, (other.*side).worst);
  }
  return *this;
}

Tally price(const LinearProgram& model, const Charge& lines, const Point& point,
            const CostScale& scale, int threads, Pricing& pricing) {
  BDD_ASSERT(point.values.size() == model.matrix.columns() &&
             point.prices.size() == model.matrix.rows);
  pricing.reduced_costs.resize(model.matrix.columns());
  const std::size_t tasks = lines.columns.tasks();
  return parallel_sum<Tally>(
      1 + tasks, tasks > 1 ? threads : 1, [&](std::size_t task, Tally& tally) {
        if (task == 0) return price_rows(model, lines, point, pricing.rows, tally);
        lines.columns.for_each_run(task - 1, [&](std::size_t first, std::size_t end) {
          for (std::size_t j = first; j < end; ++j)
            pricing.reduced_costs[j] = price_column(model, point, scale, j, tally);
        });
      });
}

Norms::Norms(const LinearProgram& model, const CostScale& scale) {
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i)
    of_sides +=
        std::pow(std::max(finite_size(model.row_lower[i]), finite_size(model.row_upper[i])), 2);
  const double per_unit = 1 / scale.unit;
  for (const double cost : model.cost) of_costs += std::pow(cost * per_unit, 2);
  of_sides = std::sqrt(of_sides);
  of_costs = std::sqrt(of_costs);
}

Quality quality_of(const LinearProgram& model, const Tally& tally, const CostScale& scale,
                   const Norms& norms) {
  const double bound = tally.bound.sum(), terms = tally.objective.size() + tally.bound.size();
  Quality quality{tally.objective.sum() + model.constant, bound + model.constant,
                  tally.primal.residual(norms.of_sides),
                  std::isfinite(bound) ? tally.dual.residual(norms.of_costs) : kInfinity};
  const double gap = std::abs(quality.objective - quality.bound) /
                     std::max({scale.least_objective, scale.cancelled_part * terms,
                               std::abs(quality.objective), std::abs(quality.bound)});
  quality.gap = std::isnan(gap) ? kInfinity : gap;
  return quality;
}

}  // namespace bdd::lp
