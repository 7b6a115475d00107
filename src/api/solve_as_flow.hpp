#pragma once

#include "src/lp/solve.hpp"

namespace bdd {

// As `solve_as_transport`, for any other flow network.
bool solve_as_flow(const LinearProgram& program, const LinearProgram& model,
                   const SolveOptions& options, Monitor& monitor, LpResult& result);

}  // namespace bdd
