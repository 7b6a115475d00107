// The float64 checks behind every status of a general LP. The model is from `as_minimisation`.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "src/base/sum.hpp"
#include "src/model/minimisation.hpp"

namespace bdd::lp {

constexpr double kDefaultTolerance = 1e-6;

struct Point {
  std::vector<double> values;  // By variable.
  std::vector<double> prices;  // By row: positive against a lower bound.
};

// Each residual is the worse of a relative norm, and a tenth of the worst single relative error.
struct Quality {
  double objective = 0, bound = 0;
  double primal_residual = 0, dual_residual = 0, gap = 0;

  double error() const { return std::max({primal_residual, dual_residual, gap}); }
};

// Each variable as near zero as its bounds allow, and no prices.
Point origin_of(const LinearProgram& model);
// The nearest point whose values keep their bounds, and whose prices press against finite sides.
Point within_bounds(const LinearProgram& model, Point point);

// What counts as small among costs and objectives. The defaults are those of a result that names no
// `cost_unit`.
struct CostScale {
  double unit = 1;
  double least_objective = 1;  // Gaps are relative to at least this,
  double cancelled_part = 0;   // and to this part of the size of the terms that were added up.
};

// In proportion to the costs, so that no status depends on their unit.
CostScale cost_scale_of(const LinearProgram& model);

Quality assess(const LinearProgram& model, const Point& point, const CostScale& scale = {},
               int threads = 1);
// What `--gap` asks of the residuals.
double residual_tolerance(double gap);
bool meets(const Quality& quality, double gap);

inline double finite_size(double bound) { return std::isinf(bound) ? 0 : std::abs(bound); }

// The bound that a price or reduced cost of this sign presses against.
inline double pressed(double price, double lower, double upper) {
  return price > 0 ? lower : upper;
}

// Where `cost x + quadratic x^2 / 2` is least within the bounds; infinite if it has no floor.
double best_value(double cost, double quadratic, double lower, double upper);

// What a ray proves, and by how much it fails to be one.
struct RayTally {
  Sum proof;
  double proof_terms = 0, violation = 0, largest_terms = 0;
  double worst_cancellation = 0;  // A violation over its own terms.

  void add_violation(double size, double terms);
  bool holds() const;
  // Then it is also exact for a matrix whose entries are each off by a hair. Without that, a line
  // of small entries could hide a violation. A solve asks for it; `verify` does not.
  bool holds_in_every_line() const;
  // Whether it proves anything, with a violation of at most this part of the largest terms.
  bool is_near(double cancellation) const;
};
RayTally row_ray_tally(const LinearProgram& model, const std::vector<double>& ray);
RayTally variable_ray_tally(const LinearProgram& model, const std::vector<double>& ray);

// Whether the rows, with these multipliers, add up to a contradiction.
inline bool proves_infeasible(const LinearProgram& model, const std::vector<double>& ray) {
  return row_ray_tally(model, ray).holds();
}
// Whether the objective falls for ever in this direction, with nothing to stop it.
inline bool is_endless_descent(const LinearProgram& model, const std::vector<double>& ray) {
  return variable_ray_tally(model, ray).holds();
}

// These two zero the entries that point the wrong way, and scale the largest to 1.
std::vector<double> as_row_ray(const LinearProgram& model, std::vector<double> direction);
std::vector<double> as_variable_ray(const LinearProgram& model, std::vector<double> direction);

}  // namespace bdd::lp
