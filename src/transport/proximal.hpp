#pragma once

#include "kernels/transport/shard.hpp"
#include "src/decompose/device.hpp"
#include "src/decompose/monitor.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd::transport {

// The default method: first-order rounds on a priced working set, then the exact finish.
// Returns why it stopped; the incumbent has yet to be certified. Throws GpuFailure.
Status solve_proximal(const PreparedProblem& prepared, const Device& device,
                      const BlockList& blocks, Incumbent& incumbent, Monitor& monitor);

// Its rounds alone, up to where the finish would take over or a limit is reached.
Iterate run_rounds_alone(const PreparedProblem& prepared, const Device& device,
                         const BlockList& blocks, Monitor& monitor);

}  // namespace bdd::transport
