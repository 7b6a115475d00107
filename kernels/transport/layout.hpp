// How a block of the working set lies in memory, on every backend.
//
// Rows (demand sites) and copies (of supplier prices) are sorted by falling length and cut into
// slices of kSliceWidth. A slice is stored slot by slot: entry `lane` of slot s belongs to the
// slice's row `lane`, so that neighbouring lanes or threads read neighbouring memory.
// Padding has a step of zero and so stays at zero.
#pragma once

#include <cstdint>

namespace bdd {

constexpr int kSliceWidth = 16;

struct BlockView {
  int row_slices;
  int copy_slices;
  // Where each slice starts among the arcs, and among `column_arc`; one more than the slices.
  const std::int32_t* row_slice_start;
  const std::int32_t* copy_slice_start;

  // A variable's current value, its value at the last restart, and its last PDHG iterate.
  struct Variable {
    float* now;
    float* anchor;
    float* pdhg;
  };

  // By arc.
  const std::int32_t* arc_copy;
  const float* arc_cost;
  const float* arc_step;
  Variable flow;
  float* reflected_flow;  // With one more entry, always zero, for the columns' padding.

  // By row.
  const float* demand;
  const float* unmet_step;
  const float* row_step;
  Variable unmet;
  Variable row_price;
  float unmet_cost;

  // By copy, but for `column_arc`, which lists each copy's arcs.
  const std::int32_t* column_arc;
  const float* copy_step;
  const float* share;  // Of the supplier's capacity.
  const float* keep;   // 1 for an interior supplier, less on the border.
  const float* pull;   // (1 - keep) times the shared multiplier.
  Variable copy_price;
};

}  // namespace bdd
