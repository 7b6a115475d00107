#include "kernels/cpu/simd.hpp"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

// Highway compiles this file once for each target: AVX-512, AVX2 and plain C++.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace bdd::cpu::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

#include "kernels/cpu/gather.inc"
// These build on that.
#include "kernels/cpu/lp/step_kernel.inc"
#include "kernels/cpu/pricing/prefilter_kernel.inc"
#include "kernels/cpu/pricing/pricing_kernel.inc"
#include "kernels/cpu/transport/step_kernel.inc"

const SimdKernels kKernels = {HWY_TARGET == HWY_AVX3   ? "avx512"
                              : HWY_TARGET == HWY_AVX2 ? "avx2"
                                                       : "portable",
                              advance,
                              prefilter_one_by_one,
                              prefilter_together,
                              cost_passed,
                              price_tree,
                              price_table,
                              general::half_step<true>,
                              general::half_step<false>};

}  // namespace bdd::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bdd::cpu {

// Highway's own dispatch is process-wide, and two solves may want different kernels.
const SimdKernels* find_simd_kernels(std::string_view name) {
  const auto wanted = [&](const SimdKernels& kernels) {
    return name == "auto" || name == kernels.name;
  };
#if (HWY_TARGETS & HWY_AVX3) && (HWY_TARGETS & HWY_AVX2)
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
                    __builtin_cpu_supports("fma");
  const bool avx512 = avx2 && __builtin_cpu_supports("avx512vl") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  if (avx512 && wanted(N_AVX3::kKernels)) return &N_AVX3::kKernels;
  if (avx2 && wanted(N_AVX2::kKernels)) return &N_AVX2::kKernels;
#endif
  const SimdKernels& baseline = HWY_STATIC_DISPATCH(kKernels);
  return wanted(baseline) ? &baseline : nullptr;
}

}  // namespace bdd::cpu
#endif
