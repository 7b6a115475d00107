#pragma once

#include "src/decompose/monitor.hpp"
#include "src/planning/ruled_problem.hpp"

namespace bdd::planning {

// The exact finish, from any flows and prices. Fills in the result, which has its terms for unmet
// demand, and certifies its status. With `stop`, it only makes a plan of the start.
void finish(const RuledProblem& ruled, const WarmStart& start, std::optional<Status> stop,
            const SolveOptions& options, Monitor& monitor, TransportResult& result);

}  // namespace bdd::planning
