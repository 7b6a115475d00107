#pragma once

#include "src/lp/certificate.hpp"

namespace bdd::lp {

// A model whose matrix has a norm of at most 1. A true value is the scaled one times its column's
// factor, and a true price the scaled one times its row's.
struct Scaled {
  LinearProgram model;
  std::vector<double> row_factors, column_factors;
  // Each entry's size in the sum that set its row's factor is |a| / column_weights[j].
  std::vector<double> column_weights;
};

// Ruiz's equilibration (2001), and then Pock and Chambolle's (2011), in the order that PDLP uses.
Scaled scale(const LinearProgram& model, int ruiz_passes);

// An upper estimate of the scaled matrix's norm.
double operator_norm(const SparseMatrix& scaled);

// The size of the costs over that of the right-hand sides.
double first_primal_weight(const LinearProgram& scaled);

}  // namespace bdd::lp
