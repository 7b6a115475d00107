#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

std::unique_ptr<LpShard> make_shard(const lp::Layout& layout, const GpuSettings& settings,
                                    const GpuFacts& card);

}  // namespace bdd::cuda
