#pragma once

#include "kernels/backend.hpp"
#include "src/solve/incumbent.hpp"
#include "src/solve/monitor.hpp"

namespace bdd {

// Goes from a first-order point to an optimal vertex, pricing all arcs until none enters.
// Any point will do; a better one needs fewer pivots. Returns `optimal`, or why it stopped.
Status finish(const Task& task, const Iterate& start, Incumbent& incumbent, Monitor& monitor);

}  // namespace bdd
