// A shard's arrays, and the work on them that is done once a round. Written once for every backend.
#pragma once

#include "kernels/lp/shard.hpp"
#include "src/base/portable.hpp"

namespace bdd::lp {

struct BlockView {
  PositionRange columns, rows;
  const int *slice_starts, *positions;
  const float* values;
  // By position.
  const float *keep, *low, *high, *shift;
  float* tied_shift;  // The same array, but null in lockstep, where no shift changes.
  float *reflected, *pdhg, *change;
  // By copy.
  int copies;
  const int *copy_positions, *copy_borders;
  const float* copy_roots;
  float *share, *claim;
};

// By border line.
struct BorderView {
  int columns;
  bool lockstep;
  const float *keep, *shift, *low, *high;
  float *total_claim, *reflected, *pdhg, *change;
};

// A backend may keep all arrays of one such kind together, in the order of the blocks.
enum Pool { kPrivate, kPdhg, kChange, kClaims, kPools };

// `Memory` provides read(array), copy(array) and zeros(count, pool), which return pointers on its
// device. Only the last two are written to, and the first gives null for no items.
template <class Memory>
BlockView view_of(const Block& block, bool lockstep, Memory& memory) {
  float* const tied_shift = lockstep ? nullptr : memory.copy(block.lines.shift);
  const std::size_t positions = block.rows.end, copies = block.copy_positions.size();
  return {block.columns,
          block.rows,
          memory.read(block.slice_starts),
          memory.read(block.positions),
          memory.read(block.values),
          memory.read(block.lines.keep),
          memory.read(block.lines.low),
          memory.read(block.lines.high),
          lockstep ? memory.read(block.lines.shift) : tied_shift,
          tied_shift,
          memory.zeros(positions, kPrivate),
          memory.zeros(positions, kPdhg),
          memory.zeros(positions, kChange),
          static_cast<int>(copies),
          memory.read(block.copy_positions),
          memory.read(block.copy_borders),
          memory.read(block.copy_roots),
          memory.zeros(copies, kPrivate),
          memory.zeros(copies, kClaims)};
}

template <class Memory>
BorderView border_view_of(const Layout& layout, Memory& memory) {
  const Projections& border = layout.border;
  const std::size_t lines = border.shift.size();
  return {layout.border_columns,         layout.lockstep,
          memory.read(border.keep),      memory.read(border.shift),
          memory.read(border.low),       memory.read(border.high),
          memory.zeros(lines, kPrivate), memory.zeros(lines, kPrivate),
          memory.zeros(lines, kPdhg),    memory.zeros(lines, kChange)};
}

// Only reflected points are stored. The anchor is zero, so a line's point in step number `step`
// since the restart is this times its reflected one.
BDD_ANYWHERE float pull_of(std::int64_t step) {
  return static_cast<float>(static_cast<double>(step) / static_cast<double>(step + 1));
}

struct HalfStep {
  float pull;
  // The lines that step first multiply the others' points, and the second their reflected ones.
  float product_pull;
  bool keep_pdhg;
};

BDD_ANYWHERE HalfStep half_step_of(std::int64_t step, bool first, bool keep_pdhg) {
  return {pull_of(step), first ? pull_of(step) : 1, keep_pdhg};
}

// The order in which every instruction set adds up the lanes of a long line.
BDD_ANYWHERE float sum_of_lanes(const float* lanes) {
  return ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) +
         ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]));
}

// A sum for each lane lets the compiler use vectors.
inline double sum_of_squares(const float* items, int count) {
  double lanes[kLpSliceWidth] = {}, sum = 0;
  for (; count >= kLpSliceWidth; count -= kLpSliceWidth, items += kLpSliceWidth) {
    for (int k = 0; k < kLpSliceWidth; ++k) lanes[k] += double{items[k]} * items[k];
  }
  for (int k = 0; k < count; ++k) sum += double{items[k]} * items[k];
  for (const double lane : lanes) sum += lane;
  return sum;
}

namespace scalar {
template <class Number>
BDD_ANYWHERE Number most(Number a, Number b) {
  return larger(a, b);
}
template <class Number>
BDD_ANYWHERE Number least(Number a, Number b) {
  return smaller(a, b);
}
#define BDD_STEP_FUNCTION BDD_ANYWHERE
#include "kernels/lp/step.inc"
#undef BDD_STEP_FUNCTION
}  // namespace scalar

// The exchange is `make_claim` for each copy, the sum of each border line's claims, `settle_line`
// for each of those, and `tie_copy`. Out of lockstep, a restart ends with the last two.
BDD_ANYWHERE void make_claim(const BlockView& block, int copy, bool lockstep) {
  const int position = block.copy_positions[copy];
  if (lockstep) block.change[position] = 0;
  // With half of its point kept and half of its product, a copy's reflected point is its product.
  block.claim[copy] = block.copy_roots[copy] *
                      (lockstep ? block.reflected[position]
                                : block.pdhg[position] + kBorderFreedom * block.share[copy]);
}

// `pull` is that of the round's last step.
BDD_ANYWHERE void settle_line(const BorderView& b, int line, float pull) {
  const float now = b.lockstep ? pull * b.reflected[line] : 0;
  const float t = b.keep[line] * (now + b.total_claim[line]);
  const float pdhg = line < b.columns
                         ? scalar::projected<true>(t, b.shift[line], b.low[line], b.high[line])
                         : scalar::projected<false>(t, b.shift[line], b.low[line], b.high[line]);
  b.pdhg[line] = pdhg;
  if (!b.lockstep) return;
  b.reflected[line] = pdhg + pdhg - now;
  b.change[line] = pdhg - now;
}

BDD_ANYWHERE void tie_copy(const BlockView& block, int copy, const BorderView& border) {
  const int position = block.copy_positions[copy], line = block.copy_borders[copy];
  if (border.lockstep) {
    block.reflected[position] = block.copy_roots[copy] * border.reflected[line];
    return;
  }
  // The copy's share of the line's product moves, and the copy is drawn to the line.
  const float agreed = block.copy_roots[copy] * border.pdhg[line];
  block.share[copy] += (block.pdhg[position] - agreed) / kBorderFreedom;
  block.tied_shift[position] = (1 - kBorderKeep) * agreed - kBorderKeep * block.share[copy];
}

}  // namespace bdd::lp
