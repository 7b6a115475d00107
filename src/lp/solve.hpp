// `model` is `as_minimisation(program)`, and both are valid.
#pragma once

#include "src/lp/methods.hpp"

namespace bdd::lp {

// Solves the program as a general LP, and certifies the status. `given` is what the options'
// partition file holds.
void solve(const LinearProgram& program, const LinearProgram& model, const Labels& given,
           const SolveOptions& options, Monitor& monitor, LpResult& result);

// The warm start as a point of the model, within its bounds. With none, the origin.
Point start_of(const LinearProgram& program, const LinearProgram& model, const WarmStart* warm);

// Fills in all that follows from the incumbent, and checks the status against it.
void conclude(const LinearProgram& program, const LinearProgram& model, Incumbent incumbent,
              LpResult& result);

}  // namespace bdd::lp
