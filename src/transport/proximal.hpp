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

}  // namespace bdd::transport
