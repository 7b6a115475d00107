#pragma once

#include "kernels/gpu.hpp"

namespace bdd::cuda {

// On the current device. Every call must come from the thread that made it.
std::unique_ptr<TransportShard> make_shard(ShardInput input, const GpuSettings& settings,
                                           const GpuFacts& card);

}  // namespace bdd::cuda
