#pragma once

#include "kernels/transport/shard.hpp"
#include "src/decompose/monitor.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd::transport {

// Goes from a first-order point to an optimal vertex, pricing all arcs until none enters.
// Any point will do; a better one needs fewer pivots. Returns `optimal`, or why it stopped.
Status finish(const PreparedProblem& prepared, const Iterate& start, Incumbent& incumbent,
              Monitor& monitor);

// The same for a point that was made with unmet demand at `unmet_cost`. Returns nothing if it would
// need more than `most_pivots`.
std::optional<Status> try_to_finish(const PreparedProblem& prepared, const Iterate& start,
                                    double unmet_cost, Incumbent& incumbent, Monitor& monitor,
                                    std::uint64_t most_pivots);

}  // namespace bdd::transport
