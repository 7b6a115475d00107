#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

std::unique_ptr<general::Engine> make_engine(const general::Layout& layout,
                                             const GpuSettings& settings, const GpuFacts& card);

}  // namespace bdd::cuda
