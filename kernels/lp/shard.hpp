// What the rounds of a general LP ask of a device, and how the LP lies in memory there.
//
// A device sees only the working set, and only the correction to the point of the last restart,
// scaled so that every step size is 1. So it starts from zero, and float32 is enough. Rows and
// columns are alike to it, and both are called lines. A line that several blocks touch is on the
// border, and has a copy in each of them. docs/linear-programs.md derives all this.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/peers.hpp"
#include "kernels/shard.hpp"
#include "src/base/memory.hpp"

namespace bdd::lp {

constexpr int kLpSliceWidth = 8;

// What turns `t`, a line's value times `keep` plus its product, into its PDHG iterate:
//   a column's is max(low, min(t + shift, high)), and a row's max(t + shift, min(low, t + high)).
struct Projections {
  AlignedVector<float> keep;  // Empty if all are 1.
  AlignedVector<float> shift, low, high;
};

// All are multiples of kLpSliceWidth. Before `long_end`, one line takes a whole slice, and has the
// slice's first position.
struct PositionRange {
  int first, long_end, end;
};

// Its lines are cut into slices, stored slot by slot as in kernels/transport/layout.hpp. A line's
// entries name positions of the other kind of line; so does padding, whose value is 0.
struct Block {
  PositionRange columns{}, rows{};  // The rows follow the columns. Neither is empty.
  AlignedVector<int> slice_starts, positions;
  AlignedVector<float> values;
  Projections lines;

  // By copy. The squares of a border line's `copy_roots` add up to 1.
  AlignedVector<int> copy_positions, copy_borders;
  AlignedVector<float> copy_roots;
};

struct Layout {
  std::vector<Block> blocks;
  Projections border;  // The columns come first.
  int border_columns = 0;
  // In lockstep a round is one step, a copy only holds its block's part of the line's product, and
  // the exchange takes the line's step. That is the undecomposed method, which is known to
  // converge. It needs a border of one kind of line, which then steps second.
  bool lockstep = true;
  bool rows_first = false;  // On all ranks alike, whether or not this one has a border column.
  // If other ranks have blocks too. Copies are counted through all blocks.
  Peers* peers = nullptr;
  Peers::Common common;

  // The step size of a border line, and how far a copy may stray from it.
  float freedom() const { return lockstep ? 1 : kBorderFreedom; }
};

// The last PDHG iterate, by position. It holds until the shard's next call.
struct Sample {
  std::vector<const float*> blocks;
  const float* border;
};

// From a point to its PDHG iterate.
struct Changes {
  std::vector<double> of_blocks;  // Sums of squares, none of which spans two blocks.
  const float* border;            // By line. It holds until the shard's next call.
};

}  // namespace bdd::lp

namespace bdd {

// The first call is `restart`.
class LpShard : public Shard {
 public:
  // From zero, on a layout that must stay as it is until the next restart.
  void restart(const lp::Layout& layout) {
    restart_with(layout);
    note_restart();
  }

  // These follow a round that kept its iterate.
  virtual lp::Changes changes() = 0;
  virtual lp::Sample sample() = 0;

 private:
  virtual void restart_with(const lp::Layout& layout) = 0;
};

}  // namespace bdd
