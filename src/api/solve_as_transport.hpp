#pragma once

#include "src/lp/solve.hpp"

namespace bdd {

// Takes the exact path if the program is a transportation problem; the arguments are those of
// `lp::solve`. Returns false if it is none, and with a warning if the answer fails the program's
// own check, as when the two disagree on whether a shortage within the rounding of the data is one.
// `result` then holds only the work done.
bool solve_as_transport(const LinearProgram& program, const LinearProgram& model,
                        const Labels& given, const SolveOptions& options, Monitor& monitor,
                        LpResult& result);

}  // namespace bdd
