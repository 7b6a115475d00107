#include "src/lp/certificate.hpp"

#include <cmath>
#include <cstring>

#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"

namespace bdd::lp {
namespace {

// A ray's violation, against what it proves and against the terms that should have cancelled.
constexpr double kRayViolation = 1e-10, kRayCancellation = 1e-9;
// What it proves must stand out from the rounding of its terms by this much.
constexpr double kRayMargin = 1e-10;
// A bound this many times further out than the value counts as none: the least error in the
// reduced cost would be multiplied by it.
constexpr double kFarBound = 1e7;

class Residual {
 public:
  explicit Residual(double unit) : unit_(unit) {}

  void add(double violation, double own_scale) {
    if (violation == 0) return;
    squares_ += (violation / unit_) * (violation / unit_);
    worst_ = std::max(worst_, violation / (unit_ + own_scale));
  }
  void add_to_scale(double size) { scale_squares_ += (size * per_unit_) * (size * per_unit_); }
  void add(const Residual& other) {
    squares_ += other.squares_;
    scale_squares_ += other.scale_squares_;
    worst_ = std::max(worst_, other.worst_);
  }

  double value() const {
    constexpr double kSingleSlack = 10;
    const double norm = std::sqrt(squares_) / (1 + std::sqrt(scale_squares_));
    return std::isnan(norm) ? kInfinity : std::max(norm, worst_ / kSingleSlack);
  }

 private:
  double unit_, per_unit_ = 1 / unit_;
  double squares_ = 0, scale_squares_ = 0, worst_ = 0;
};

// The part of an assessment that some columns or rows make up.
struct Tally {
  explicit Tally(const CostScale& scale) : dual(scale.unit) {}

  void add(Sum& sum, double term) {
    if (term == 0) return;
    sum += term;
    terms += std::abs(term);
  }
  void add(const Tally& other) {
    objective += other.objective;
    bound += other.bound;
    terms += other.terms;
    primal.add(other.primal);
    dual.add(other.dual);
  }

  Sum objective, bound;
  double terms = 0;
  Residual primal{1}, dual;
};

double violation_of(double value, double lower, double upper) {
  return std::isnan(value) ? value : std::max({lower - value, value - upper, 0.0});
}

// The bound that a price or reduced cost of this sign presses against.
double pressed(double price, double lower, double upper) { return price > 0 ? lower : upper; }

void normalise(std::vector<double>& ray) {
  double largest = 0;
  for (const double entry : ray) largest = std::max(largest, std::abs(entry));
  for (double& entry : ray) entry = entry != 0 ? entry / largest : 0;
}

// Returns the reduced cost.
double assess_column(const LinearProgram& model, const Point& point, const CostScale& scale,
                     std::size_t j, Tally& tally) {
  const double x = point.values[j], q = quadratic_of(model, j);
  double reduced = model.cost[j], terms = std::abs(reduced);
  for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
    reduced -= a * point.prices[i];
    terms += std::abs(a * point.prices[i]);
  });
  tally.dual.add_to_scale(model.cost[j]);
  // A bound would multiply what is only the rounding of the sum.
  if (scale.cancelled_part > 0 && std::abs(reduced) <= 1e-15 * terms) reduced = 0;
  // Most columns of a large model.
  if (x == 0 && model.lower[j] == 0 && reduced >= 0 && model.upper[j] >= 0) return reduced;
  tally.add(tally.objective, (model.cost[j] + q * x / 2) * x);
  if (!(x >= model.lower[j] && x <= model.upper[j])) tally.primal.add(kInfinity, 0);
  const double best = best_value(reduced, q, model.lower[j], model.upper[j]);
  if (q > 0 || std::abs(best) <= kFarBound * (1 + std::abs(x))) {
    tally.add(tally.bound, (reduced + q * best / 2) * best);
  } else {
    tally.dual.add(std::abs(reduced), terms);
  }
  return reduced + q * x;
}

void assess_rows(const LinearProgram& model, const Point& point, std::vector<Pricing::Row>& rows,
                 Tally& tally) {
  rows.assign(model.matrix.rows, {});
  for (std::uint32_t j = 0; j < model.matrix.columns(); ++j) {
    const double x = point.values[j];
    if (x == 0) continue;
    for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
      rows[i].activity += a * x;
      rows[i].terms += std::abs(a * x);
    });
  }
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    const double lower = model.row_lower[i], upper = model.row_upper[i], y = point.prices[i];
    tally.primal.add(violation_of(rows[i].activity, lower, upper), rows[i].terms);
    tally.primal.add_to_scale(std::max(finite_size(lower), finite_size(upper)));
    if (y != 0) tally.add(tally.bound, y * pressed(y, lower, upper));
  }
}

}  // namespace

double best_value(double cost, double quadratic, double lower, double upper) {
  if (quadratic == 0 && cost != 0) return pressed(cost, lower, upper);
  // Not std::clamp, since the bounds may cross.
  return std::max(lower, std::min(quadratic > 0 ? -cost / quadratic : 0.0, upper));
}

Point origin_of(const LinearProgram& model) {
  Point origin{{}, std::vector<double>(model.matrix.rows, 0)};
  for (std::size_t j = 0; j < model.lower.size(); ++j) {
    origin.values.push_back(best_value(0, 0, model.lower[j], model.upper[j]));
  }
  return origin;
}

Point within_bounds(const LinearProgram& model, Point point) {
  for (std::size_t j = 0; j < point.values.size(); ++j) {
    point.values[j] = std::clamp(point.values[j], model.lower[j], model.upper[j]);
  }
  for (std::size_t i = 0; i < point.prices.size(); ++i) {
    double& price = point.prices[i];
    if (std::isinf(pressed(price, model.row_lower[i], model.row_upper[i]))) price = 0;
  }
  return point;
}

// The unit is the least cost, unless that is a stray. The median keeps a few huge penalties from
// loosening the test of all else.
CostScale cost_scale_of(const LinearProgram& model) {
  constexpr double kFarBelow = 1e-3, kCancelledPart = 1e-8, kLeastUnit = 1e-290;
  constexpr int kMantissaBits = 52, kExponents = 2048, kExponentOfOne = 1023;
  std::vector<std::uint32_t> by_exponent(kExponents, 0);
  std::int64_t count = 0;
  double least = kInfinity;
  for (std::size_t j = 0; j < model.cost.size(); ++j) {
    const double size = std::max(std::abs(model.cost[j]), std::abs(quadratic_of(model, j)));
    if (size == 0) continue;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &size, sizeof bits);
    ++by_exponent[bits >> kMantissaBits];
    ++count;
    least = std::min(least, size);
  }
  if (count == 0) return {1, 1, kCancelledPart};
  int median = 0;
  while ((count -= 2 * std::int64_t{by_exponent[median]}) > 0) ++median;
  const double unit = std::max({least, std::ldexp(kFarBelow, median - kExponentOfOne), kLeastUnit});
  return {unit, kFarBelow * unit, kCancelledPart};
}

Quality assess(const LinearProgram& model, const Point& point, const CostScale& scale, int threads,
               Pricing& pricing) {
  const std::size_t columns = model.matrix.columns();
  BDD_ASSERT(point.values.size() == columns && point.prices.size() == model.matrix.rows);
  constexpr std::size_t kColumnsInATask = 8192;
  pricing.reduced_costs.resize(columns);
  std::vector<Tally> tallies(1 + divide_up(columns, kColumnsInATask), Tally(scale));
  parallel_for(tallies.size(), tallies.size() > 2 ? threads : 1, [&](std::size_t task, int) {
    Tally tally(scale);
    if (task == 0) {
      assess_rows(model, point, pricing.rows, tally);
    } else {
      for (auto j = (task - 1) * kColumnsInATask; j < std::min(task * kColumnsInATask, columns);
           ++j)
        pricing.reduced_costs[j] = assess_column(model, point, scale, j, tally);
    }
    tallies[task] = tally;
  });
  Tally all(scale);
  for (const Tally& tally : tallies) all.add(tally);

  Quality quality{all.objective.value() + model.constant, all.bound.value() + model.constant,
                  all.primal.value(),
                  std::isfinite(all.bound.value()) ? all.dual.value() : kInfinity};
  const double gap = std::abs(quality.objective - quality.bound) /
                     std::max({scale.least_objective, scale.cancelled_part * all.terms,
                               std::abs(quality.objective), std::abs(quality.bound)});
  quality.gap = std::isnan(gap) ? kInfinity : gap;
  return quality;
}

Quality assess(const LinearProgram& model, const Point& point, const CostScale& scale) {
  Pricing pricing;
  return assess(model, point, scale, 1, pricing);
}

double residual_tolerance(double gap) {
  constexpr double kTightest = 1e-11;
  return std::clamp(gap, kTightest, kDefaultTolerance);
}

bool meets(const Quality& quality, double gap) {
  const double tolerance = residual_tolerance(gap);
  return std::max(quality.primal_residual, quality.dual_residual) <= tolerance &&
         quality.gap <= std::max(gap, tolerance);
}

bool RayTally::holds() const {
  return is_near(kRayCancellation) && violation <= kRayViolation * proof.value();
}

bool RayTally::holds_in_every_line() const {
  return holds() && worst_cancellation <= kRayCancellation;
}

void RayTally::add_violation(double size, double terms) {
  violation = std::max(violation, size);
  if (size > 0) worst_cancellation = std::max(worst_cancellation, size / terms);
}

bool RayTally::is_near(double cancellation) const {
  return proof.value() > kRayMargin * proof_terms && violation <= cancellation * largest_terms;
}

RayTally row_ray_tally(const LinearProgram& model, const std::vector<double>& ray) {
  BDD_ASSERT(ray.size() == model.matrix.rows);
  RayTally tally;
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    if (ray[i] == 0) continue;
    const double term = ray[i] * pressed(ray[i], model.row_lower[i], model.row_upper[i]);
    tally.proof += term;
    tally.proof_terms += std::abs(term);
  }
  for (std::uint32_t j = 0; j < model.matrix.columns(); ++j) {
    double reduced = 0, terms = 0;
    for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
      reduced -= a * ray[i];
      terms += std::abs(a * ray[i]);
    });
    tally.largest_terms = std::max(tally.largest_terms, terms);
    const double best = best_value(reduced, 0, model.lower[j], model.upper[j]);
    if (std::isinf(best)) {
      tally.add_violation(std::abs(reduced), terms);
    } else {
      tally.proof += reduced * best;
      tally.proof_terms += (std::abs(reduced) + 1e-5 * terms) * std::abs(best);
    }
  }
  return tally;
}

RayTally variable_ray_tally(const LinearProgram& model, const std::vector<double>& ray) {
  BDD_ASSERT(ray.size() == model.matrix.columns());
  RayTally tally;
  std::vector<double> activity(model.matrix.rows, 0), terms = activity;
  for (std::uint32_t j = 0; j < model.matrix.columns(); ++j) {
    if (ray[j] == 0) continue;
    if (quadratic_of(model, j) > 0 ||
        !std::isinf(pressed(-ray[j], model.lower[j], model.upper[j]))) {
      return {};
    }
    tally.proof += -model.cost[j] * ray[j];
    tally.proof_terms += std::abs(model.cost[j] * ray[j]);
    for_each_entry(model.matrix, j, [&](std::uint32_t i, double a) {
      activity[i] += a * ray[j];
      terms[i] += std::abs(a * ray[j]);
    });
  }
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    if (std::isinf(model.row_lower[i]) && std::isinf(model.row_upper[i])) continue;
    tally.largest_terms = std::max(tally.largest_terms, terms[i]);
    if (std::isinf(pressed(-activity[i], model.row_lower[i], model.row_upper[i]))) continue;
    tally.add_violation(std::abs(activity[i]), terms[i]);
  }
  return tally;
}

std::vector<double> as_row_ray(const LinearProgram& model, std::vector<double> direction) {
  for (std::size_t i = 0; i < direction.size(); ++i) {
    if (std::isinf(pressed(direction[i], model.row_lower[i], model.row_upper[i]))) direction[i] = 0;
  }
  normalise(direction);
  return direction;
}

std::vector<double> as_variable_ray(const LinearProgram& model, std::vector<double> direction) {
  for (std::size_t j = 0; j < direction.size(); ++j) {
    const double ahead = pressed(-direction[j], model.lower[j], model.upper[j]);
    if (quadratic_of(model, j) > 0 || !std::isinf(ahead)) direction[j] = 0;
  }
  normalise(direction);
  return direction;
}

}  // namespace bdd::lp
