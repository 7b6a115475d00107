#pragma once

#include "src/transport/solve.hpp"

namespace bdd::planning {

// As transport::solve, to which it hands a problem whose rules do not matter.
void solve(const TransportProblem& problem, const Labels& given, const SolveOptions& options,
           Monitor& monitor, TransportResult& result, const transport::Shared& shared = {});

}  // namespace bdd::planning
