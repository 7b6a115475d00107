// A result or state that a program hands back may be of another problem. These throw InputError
// unless it can be read by the problem's positions.
#pragma once

#include "bdd/linear_program.hpp"
#include "bdd/result.hpp"

namespace bdd {

void require_fit(const TransportProblem& problem, const TransportResult& result);
void require_fit(const LinearProgram& program, const LpResult& result);
void require_fit(const TransportProblem& problem, const WarmStart& state);
void require_fit(const LinearProgram& program, const WarmStart& state);

}  // namespace bdd
