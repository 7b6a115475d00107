#pragma once

#include <memory>

#include "kernels/cpu/simd.hpp"
#include "kernels/lp/shard.hpp"

namespace bdd::cpu {

// Threads take whole blocks, or share each step where one block holds most of the work.
std::unique_ptr<LpShard> make_lp_shard(const SimdKernels& kernels, int threads);

}  // namespace bdd::cpu
