#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

std::unique_ptr<LpShard> make_lp_shard(const GpuSettings& settings, const GpuFacts& card);

}  // namespace bdd::cuda
