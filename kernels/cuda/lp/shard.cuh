#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

std::unique_ptr<lp::Engine> make_engine(const lp::Layout& layout, const GpuSettings& settings,
                                        const GpuFacts& card);

}  // namespace bdd::cuda
