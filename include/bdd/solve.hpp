#pragma once

#include <string>
#include <vector>

#include "bdd/linear_program.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "bdd/result.hpp"

namespace bdd {

/// Solves the problem. The result does not depend on the number of threads.
/// Throws InputError for a bad problem or option, and DeviceError under `no_fallback`.
TransportResult solve(const TransportProblem& problem, const SolveOptions& options = {});
LpResult solve(const LinearProgram& program, const SolveOptions& options = {});

/// Checks every claim of a result from scratch, visiting each arc with plain float64 code.
/// Returns what does not hold, in words; nothing if the result is sound.
std::vector<std::string> verify(const TransportProblem& problem, const TransportResult& result,
                                int threads = 0);
std::vector<std::string> verify(const LinearProgram& program, const LpResult& result);

}  // namespace bdd
