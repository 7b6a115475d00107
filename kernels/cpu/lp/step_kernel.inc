// The two halves of a step on a general LP. Included by simd.cpp for each target.

HWY_INLINE Doubles most(Doubles a, Doubles b) { return hn::Max(a, b); }
HWY_INLINE Doubles least(Doubles a, Doubles b) { return hn::Min(a, b); }
#define BDD_STEP_FUNCTION HWY_INLINE
#include "kernels/lp/step.inc"
#undef BDD_STEP_FUNCTION

constexpr int kDoubleLanes = static_cast<int>(hn::MaxLanes(DoubleTag()));
constexpr int kVectorsInSlice = general::kLanes / kDoubleLanes;

HWY_INLINE void store(Doubles v, double* to) { hn::StoreU(v, DoubleTag(), to); }

HWY_INLINE Doubles gather(const double* table, const int* indices) {
#if HWY_TARGET == HWY_AVX2
  __m256d v = _mm256_broadcast_sd(table + indices[0]);
  v = _mm256_blend_pd(v, _mm256_broadcast_sd(table + indices[1]), 2);
  v = _mm256_blend_pd(v, _mm256_broadcast_sd(table + indices[2]), 4);
  return Doubles{_mm256_blend_pd(v, _mm256_broadcast_sd(table + indices[3]), 8)};
#endif
  const auto narrow = hn::LoadU(hn::Rebind<std::int32_t, DoubleTag>(), indices);
  return hn::GatherIndex(DoubleTag(), table,
                         hn::PromoteTo(hn::RebindToSigned<DoubleTag>(), narrow));
}

// Calls finish(lane, products) for each vector of lanes, with their rows of `matrix` times
// `vector`.
template <class Finish>
HWY_INLINE void multiply(const general::View::Matrix matrix, const double* vector,
                         general::Lanes lanes, const Finish& finish) {
  for (int first = lanes.first; first < lanes.first + lanes.count; first += general::kLanes) {
    const int* starts = matrix.slice_starts + first / general::kLanes;
    Doubles sums[kVectorsInSlice];
    for (Doubles& sum : sums) sum = all(0);
    for (std::ptrdiff_t slot = starts[0], end = starts[1]; slot < end; slot += general::kLanes) {
      for (int k = 0; k < kVectorsInSlice; ++k) {
        const std::ptrdiff_t at = slot + k * kDoubleLanes;
        sums[k] = sums[k] + load(matrix.values + at) * gather(vector, matrix.lanes + at);
      }
    }
#pragma GCC unroll 8
    for (int k = 0; k < kVectorsInSlice; ++k) finish(first + k * kDoubleLanes, sums[k]);
  }
}

HWY_INLINE void move_on(const general::View::Variable& variable, int lane, Doubles now, Doubles hat,
                        double weight, bool keep_hats) {
  store(moved(now, hat, load(variable.anchor + lane), all(weight)), variable.now + lane);
  if (!keep_hats) return;
  store(hat, variable.hat + lane);
  store(hat - now, variable.change + lane);
}

// Each takes a copy of the view, so that the compiler knows that no store changes its pointers.
void step_general_columns(const general::View& view, general::Lanes lanes, double weight,
                          bool keep_hats) {
  const general::View v = view;
  multiply(v.by_column, v.price.now, lanes, [&](int lane, Doubles priced) HWY_ATTR {
    const Doubles now = load(v.value.now + lane), step = all(v.rule.primal);
    Doubles free = now - step * (load(v.cost + lane) - priced);
    if (v.quadratic != nullptr) free = free / (all(1) + step * load(v.quadratic + lane));
    const Doubles hat = clipped(free, load(v.lower + lane), load(v.upper + lane));
    store(hat + hat - now, v.reflected + lane);
    move_on(v.value, lane, now, hat, weight, keep_hats);
  });
}

void step_general_rows(const general::View& view, general::Lanes lanes, double weight,
                       bool keep_hats) {
  const general::View v = view;
  multiply(v.by_row, v.reflected, lanes, [&](int lane, Doubles activity) HWY_ATTR {
    const Doubles now = load(v.price.now + lane);
    const Doubles hat = two_sided(load(v.keep + lane) * now - load(v.step + lane) * activity,
                                  load(v.floor + lane), load(v.ceiling + lane));
    if (keep_hats) store(activity, v.activity + lane);
    move_on(v.price, lane, now, hat, weight, keep_hats);
  });
}
