#include "src/lp/certificate.hpp"

#include <cmath>
#include <cstring>

#include "src/base/assert.hpp"
#include "src/lp/tally.hpp"

namespace bdd::lp {
namespace {

// A ray's violation, against what it proves and against the terms that should have cancelled.
constexpr double kRayViolation = 1e-10, kRayCancellation = 1e-9;
// What it proves must stand out from the rounding of its terms by this much.
constexpr double kRayMargin = 1e-10;

void normalise(std::vector<double>& ray) {
  double largest = 0;
  for (const double entry : ray) largest = std::max(largest, std::abs(entry));
  for (double& entry : ray) entry = entry != 0 ? entry / largest : 0;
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

Quality assess(const LinearProgram& model, const Point& point, const CostScale& scale,
               int threads) {
  Pricing pricing;
  const Charge all(model.matrix.columns(), model.matrix.rows);
  return quality_of(model, price(model, all, point, scale, threads, pricing), scale,
                    {model, scale});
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
