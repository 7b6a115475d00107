#pragma once

#include <optional>

#include "src/base/limits.hpp"
#include "src/lp/presolve/postsolve.hpp"
#include "src/lp/tuning.hpp"

namespace bdd::lp {

struct Reduced {
  // Its constant makes its objective the whole model's. Empty, like the next three, if the
  // reductions are too few to be worth a copy of the model.
  std::optional<LinearProgram> model;
  std::vector<std::uint32_t> rows, columns;  // Those of the whole model that are kept.
  Postsolve postsolve;
  // Rays of the whole model that the reductions came upon. They have yet to be checked.
  std::optional<std::vector<double>> row_ray, variable_ray;
};

// The reductions of Andersen and Andersen (1995) that make the matrix no denser. Columns leave if
// they are fixed, if no row holds them back from their better bound, or if an equation gives them
// in terms of others. Rows leave if they are idle, have one entry, or force all their columns to a
// bound. A limit only leaves the model less reduced.
Reduced reduce_model(const LinearProgram& model, const Tuning& tuning, const Limits& limits);

}  // namespace bdd::lp
