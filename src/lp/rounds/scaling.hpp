#pragma once

#include <utility>
#include <vector>

#include "src/lp/tally.hpp"
#include "src/lp/tuning.hpp"

namespace bdd::lp {

// In float32, sums of such numbers do not overflow, and no move that counts comes near it.
constexpr double kFar = 1e30;
inline float narrowed(double value) {
  return static_cast<float>(larger(-kFar, smaller(value, kFar)));
}

// How far each column's value, or each row's price, is expected to move in an epoch: `typical`,
// times its factor from the matrix, times its weight.
//
// With such reaches u and v, the steps u_j / sum_i |a_ij| v_i and v_i / sum_j |a_ij| u_j converge,
// by Schur's test. They are Pock and Chambolle's (2011) where all weights are 1, and the ratio of
// the two `typical` is PDLP's primal weight. But a weight follows its own line's movement, so the
// few lines that still have far to go get the steps that the settled ones do not need.
struct Reaches {
  explicit Reaches(std::vector<float> from_matrix)
      : factors(std::move(from_matrix)), weights(factors.size(), 1), moves(factors.size()) {}

  double typical = 1;
  std::vector<float> factors, weights;
  std::vector<float> moves;  // In the last epoch, over the lines' factors.

  float of(std::size_t line) const { return factors[line] * weights[line]; }
  // Uses the moves up.
  void follow(const LineSet& lines, double usual_move, const Tuning& tuning, int threads);
};

struct Scaling {
  Reaches columns, rows;
};

// The factors are from Ruiz's equilibration (2001).
Scaling scaling_of(const LinearProgram& model, const Tuning& tuning);

}  // namespace bdd::lp
