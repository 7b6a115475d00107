#pragma once

#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "src/decompose/monitor.hpp"
#include "src/partition/labels.hpp"
#include "src/transport/tuning.hpp"

namespace bdd::transport {

// Solves a valid problem under valid options, and certifies the status. `given` is what the
// options' partition file holds. The work done, the times and the history go to the monitor's
// summary.
void solve(const TransportProblem& problem, const Labels& given, const SolveOptions& options,
           Monitor& monitor, TransportResult& result, const Tuning& tuning = {});

}  // namespace bdd::transport
