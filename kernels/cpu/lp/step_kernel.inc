// The two halves of a step on a general LP. Included by simd.cpp for each target.
namespace general {

// Wider vectors only gather more slowly.
using Tag = hn::CappedTag<float, lp::kLpSliceWidth>;
using Lanes = hn::Vec<Tag>;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(Tag()));
constexpr int kVectorsInSlice = lp::kLpSliceWidth / kLanes;

HWY_INLINE Lanes most(Lanes a, Lanes b) { return hn::Max(a, b); }
HWY_INLINE Lanes least(Lanes a, Lanes b) { return hn::Min(a, b); }
#define BDD_STEP_FUNCTION HWY_INLINE
#include "kernels/lp/step.inc"
#undef BDD_STEP_FUNCTION

HWY_INLINE Lanes at(const float* array, std::ptrdiff_t position) {
  return hn::Load(Tag(), array + position);
}

// Calls finish(position, products) for each vector of positions.
template <bool kLong, class Finish>
HWY_INLINE void multiply(const lp::BlockView& b, std::ptrdiff_t first, std::ptrdiff_t end,
                         const Finish& finish) {
  const int* starts = b.slice_starts + first / lp::kLpSliceWidth;
  for (std::ptrdiff_t slot = *starts; first < end; first += lp::kLpSliceWidth) {
    Lanes sums[kVectorsInSlice];
    for (Lanes& sum : sums) sum = hn::Zero(Tag());
    for (const std::ptrdiff_t last = *++starts; slot < last; slot += lp::kLpSliceWidth) {
      for (int k = 0; k < kVectorsInSlice; ++k) {
        const std::ptrdiff_t entry = slot + k * kLanes;
        sums[k] = sums[k] + at(b.values, entry) * gather(Tag(), b.reflected, b.positions + entry);
      }
    }
    if (kLong) {
      HWY_ALIGN float lanes[lp::kLpSliceWidth];
      for (int k = 0; k < kVectorsInSlice; ++k) hn::Store(sums[k], Tag(), lanes + k * kLanes);
      for (Lanes& sum : sums) sum = hn::Set(Tag(), lp::sum_of_lanes(lanes));
    }
#pragma GCC unroll 8
    for (int k = 0; k < kVectorsInSlice; ++k) finish(first + k * kLanes, sums[k]);
  }
}

// Takes a copy of the view, so that the compiler knows that no store changes its pointers.
template <bool kColumns>
void half_step(const lp::BlockView& view, lp::PositionRange range, lp::HalfStep step) {
  const lp::BlockView b = view;
  const Lanes pull = hn::Set(Tag(), step.pull), product_pull = hn::Set(Tag(), step.product_pull);
  const auto finish = [&](std::ptrdiff_t position, Lanes product) HWY_ATTR {
    const Lanes now = pull * at(b.reflected, position);
    const Lanes kept = b.keep != nullptr ? at(b.keep, position) * now : now;
    const Lanes pdhg = projected<kColumns>(kept + product_pull * product, at(b.shift, position),
                                           at(b.low, position), at(b.high, position));
    hn::Store(pdhg + pdhg - now, Tag(), b.reflected + position);
    if (!step.keep_pdhg) return;
    hn::Store(pdhg, Tag(), b.pdhg + position);
    hn::Store(pdhg - now, Tag(), b.change + position);
  };
  multiply<true>(b, range.first, range.long_end, finish);
  multiply<false>(b, range.long_end, range.end, finish);
}

}  // namespace general
