// Programs whose optima are the rays of another. Unlike it, both always have an optimum, so either
// method can work a ray out to full precision.
#pragma once

#include "src/lp/certificate.hpp"

namespace bdd::lp {

// Minimises the rows' violations, which are columns after the model's own. If some remains, the
// prices prove the model infeasible.
LinearProgram violation_model(const LinearProgram& model);

// Minimises the cost of a direction, within a box, that no bound or row stops. If that is
// negative, the values are an endless descent.
LinearProgram descent_model(const LinearProgram& model);
constexpr double kDescentBox = 0x1p16;  // Wide, since tolerances on rows are absolute.

}  // namespace bdd::lp
