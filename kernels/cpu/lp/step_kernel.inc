// The two halves of a step on a general LP. Included by simd.cpp for each target.

HWY_INLINE Doubles most(Doubles a, Doubles b) { return hn::Max(a, b); }
HWY_INLINE Doubles least(Doubles a, Doubles b) { return hn::Min(a, b); }
#define BDD_STEP_FUNCTION HWY_INLINE
#include "kernels/lp/step.inc"
#undef BDD_STEP_FUNCTION

constexpr int kDoubleLanes = static_cast<int>(hn::MaxLanes(DoubleTag()));
constexpr int kVectorsInSlice = lp::kLpSliceWidth / kDoubleLanes;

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

// Calls finish(position, products) for each vector of positions, with their rows of `matrix` times
// `vector`.
template <class Finish>
HWY_INLINE void multiply(const lp::View::Matrix matrix, const double* vector,
                         lp::PositionRange positions, const Finish& finish) {
  for (int first = positions.first; first < positions.first + positions.count;
       first += lp::kLpSliceWidth) {
    const int* starts = matrix.slice_starts + first / lp::kLpSliceWidth;
    Doubles sums[kVectorsInSlice];
    for (Doubles& sum : sums) sum = all(0);
    for (std::ptrdiff_t slot = starts[0], end = starts[1]; slot < end; slot += lp::kLpSliceWidth) {
      for (int k = 0; k < kVectorsInSlice; ++k) {
        const std::ptrdiff_t at = slot + k * kDoubleLanes;
        sums[k] = sums[k] + load(matrix.values + at) * gather(vector, matrix.positions + at);
      }
    }
#pragma GCC unroll 8
    for (int k = 0; k < kVectorsInSlice; ++k) finish(first + k * kDoubleLanes, sums[k]);
  }
}

HWY_INLINE void move_on(const lp::View::Variable& variable, int position, Doubles now, Doubles pdhg,
                        double weight, bool keep_pdhg) {
  store(moved(now, pdhg, load(variable.anchor + position), all(weight)), variable.now + position);
  if (!keep_pdhg) return;
  store(pdhg, variable.pdhg + position);
  store(pdhg - now, variable.change + position);
}

// Each takes a copy of the view, so that the compiler knows that no store changes its pointers.
void step_lp_columns(const lp::View& view, lp::PositionRange positions, double weight,
                     bool keep_pdhg) {
  const lp::View v = view;
  multiply(v.by_column, v.price.now, positions, [&](int position, Doubles priced) HWY_ATTR {
    const Doubles now = load(v.value.now + position), step = all(v.rule.primal);
    Doubles free = now - step * (load(v.cost + position) - priced);
    if (v.quadratic != nullptr) free = free / (all(1) + step * load(v.quadratic + position));
    const Doubles pdhg = clipped(free, load(v.lower + position), load(v.upper + position));
    store(pdhg + pdhg - now, v.reflected + position);
    move_on(v.value, position, now, pdhg, weight, keep_pdhg);
  });
}

void step_lp_rows(const lp::View& view, lp::PositionRange positions, double weight,
                  bool keep_pdhg) {
  const lp::View v = view;
  multiply(v.by_row, v.reflected, positions, [&](int position, Doubles activity) HWY_ATTR {
    const Doubles now = load(v.price.now + position);
    const Doubles pdhg =
        two_sided(load(v.keep + position) * now - load(v.step + position) * activity,
                  load(v.floor + position), load(v.ceiling + position));
    if (keep_pdhg) store(activity, v.activity + position);
    move_on(v.price, position, now, pdhg, weight, keep_pdhg);
  });
}
