#pragma once

#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "src/decompose/monitor.hpp"
#include "src/partition/labels.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/tuning.hpp"

namespace bdd::transport {

// What solves of problems that differ only in their amounts can share. A solve makes what is null.
struct Shared {
  const ArcSource* arcs = nullptr;
  const SiteBlocks* blocks = nullptr;  // The same sites must have demand.
};

// Solves a valid problem under valid options, and certifies the status. `given` is what the
// options' partition file holds. The work done, the times and the history go to the monitor's
// summary.
void solve(const TransportProblem& problem, const Labels& given, const SolveOptions& options,
           Monitor& monitor, TransportResult& result, const Tuning& tuning = {},
           const Shared& shared = {});

}  // namespace bdd::transport
