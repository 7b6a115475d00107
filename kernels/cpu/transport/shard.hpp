#pragma once

#include <memory>

#include "kernels/cpu/simd.hpp"
#include "kernels/transport/shard.hpp"

namespace bdd::cpu {

// Runs each block on one thread at a time, so that it stays in that core's cache.
std::unique_ptr<TransportShard> make_shard(ShardInput input, const SimdKernels& kernels,
                                           int threads);

}  // namespace bdd::cpu
