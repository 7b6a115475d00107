// A block's local steps, one row or copy to a lane. Included by simd.cpp for each target.

using FloatTag = hn::CappedTag<float, kSliceWidth>;
using Floats = hn::Vec<FloatTag>;

HWY_INLINE Floats positive_part(Floats v) { return hn::Max(v, hn::Zero(FloatTag())); }

#define BDD_STEP_FUNCTION HWY_INLINE
#include "kernels/transport/step.inc"
#undef BDD_STEP_FUNCTION

HWY_INLINE Floats load(const float* from) { return hn::LoadU(FloatTag(), from); }
HWY_INLINE void store(Floats v, float* to) { hn::StoreU(v, FloatTag(), to); }
// Moves a variable on from its PDHG iterate, and returns the reflected one.
template <bool kKeepPdhg>
HWY_INLINE Floats move(const BlockView::Variable& variable, int at, Floats now, Floats pdhg,
                       Floats anchor_weight) {
  const Floats reflected = reflect(pdhg, now);
  store(anchored(reflected, load(variable.anchor + at), anchor_weight), variable.now + at);
  if (kKeepPdhg) store(pdhg, variable.pdhg + at);
  return reflected;
}

// The view is passed by value, so that the compiler knows that no store changes its pointers.
template <bool kKeepPdhg>
HWY_INLINE void step_rows(const BlockView b, Floats anchor_weight) {
  const int lanes = static_cast<int>(hn::Lanes(FloatTag()));
  const Floats unmet_cost = hn::Set(FloatTag(), b.unmet_cost);
  for (int slice = 0; slice < b.row_slices; ++slice) {
    const int begin = b.row_slice_start[slice], end = b.row_slice_start[slice + 1];
    for (int lane = 0; lane < kSliceWidth; lane += lanes) {
      const int row = slice * kSliceWidth + lane;
      const Floats price = load(b.row_price.now + row);
      const Floats unmet = load(b.unmet.now + row);
      const Floats unmet_pdhg = pdhg_flow(unmet, load(b.unmet_step + row), unmet_cost, price);
      Floats served = move<kKeepPdhg>(b.unmet, row, unmet, unmet_pdhg, anchor_weight);
      for (int arc = begin + lane; arc < end; arc += kSliceWidth) {
        const Floats cost =
            load(b.arc_cost + arc) + gather(FloatTag(), b.copy_price.now, b.arc_copy + arc);
        const Floats flow = load(b.flow.now + arc);
        const Floats pdhg = pdhg_flow(flow, load(b.arc_step + arc), cost, price);
        const Floats reflected = move<kKeepPdhg>(b.flow, arc, flow, pdhg, anchor_weight);
        store(reflected, b.reflected_flow + arc);
        served = served + reflected;
      }
      const Floats pdhg =
          pdhg_row_price(price, load(b.row_step + row), load(b.demand + row), served);
      move<kKeepPdhg>(b.row_price, row, price, pdhg, anchor_weight);
    }
  }
}

template <bool kKeepPdhg>
HWY_INLINE void step_copies(const BlockView b, Floats anchor_weight) {
  const int lanes = static_cast<int>(hn::Lanes(FloatTag()));
  for (int slice = 0; slice < b.copy_slices; ++slice) {
    const int begin = b.copy_slice_start[slice], end = b.copy_slice_start[slice + 1];
    for (int lane = 0; lane < kSliceWidth; lane += lanes) {
      Floats used = hn::Zero(FloatTag());
      for (int entry = begin + lane; entry < end; entry += kSliceWidth) {
        used = used + gather(FloatTag(), b.reflected_flow, b.column_arc + entry);
      }
      const int copy = slice * kSliceWidth + lane;
      const Floats price = load(b.copy_price.now + copy);
      const Floats pdhg =
          pdhg_copy_price(price, load(b.copy_step + copy), used, load(b.share + copy),
                          load(b.keep + copy), load(b.pull + copy));
      move<kKeepPdhg>(b.copy_price, copy, price, pdhg, anchor_weight);
    }
  }
}

void advance(const BlockView& block, int steps_before, int steps) {
  for (int step = 0; step < steps; ++step) {
    const Floats weight = hn::Set(FloatTag(), 1.0F / static_cast<float>(steps_before + step + 2));
    if (step + 1 < steps) {
      step_rows<false>(block, weight);
      step_copies<false>(block, weight);
    } else {
      step_rows<true>(block, weight);
      step_copies<true>(block, weight);
    }
  }
}
