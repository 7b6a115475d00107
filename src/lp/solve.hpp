// `model` is `as_minimisation(program)`, and both are valid.
#pragma once

#include "src/lp/methods.hpp"

namespace bdd::lp {

// Solves the program as a general LP, and certifies the status. `given` is what the options'
// partition file holds.
void solve(const LinearProgram& program, const LinearProgram& model, const LinkedLabels& given,
           const SolveOptions& options, Monitor& monitor, LpResult& result,
           const Tuning& tuning = {});

// How the model's objective and prices read as the program's.
CallerTerms caller_terms(const LinearProgram& program);

// The warm start as a point of the model, within its bounds. With none, the origin.
Point start_of(const LinearProgram& program, const LinearProgram& model, const WarmStart* warm);

// Fills in all that follows from the incumbent, and checks the status against it. Returns why the
// status does not hold, if it does not.
[[nodiscard]] std::optional<std::string> conclude(const LinearProgram& program,
                                                  const LinearProgram& model, Incumbent incumbent,
                                                  LpResult& result);

}  // namespace bdd::lp
