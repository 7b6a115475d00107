// What the rounds of a general LP ask of a device, and how the LP lies in memory there.
//
// Each block's columns and rows are sorted by falling length and cut into slices of kLpSliceWidth,
// stored slot by slot as in kernels/transport/layout.hpp. A border row has a copy in each block
// that it touches. All numbers are float64.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/shard.hpp"

namespace bdd::lp {

constexpr int kLpSliceWidth = 8;

// Padding has the value 0, and points at a position of its own block.
struct SlicedMatrix {
  std::vector<int> slice_starts{0};
  std::vector<int> positions;
  std::vector<double> values;
};

struct PositionRange {
  int first, count;  // Both are multiples of kLpSliceWidth.
};

struct BlockShape {
  PositionRange columns, rows;
  int entries;
};

struct Layout {
  std::vector<BlockShape> blocks;
  SlicedMatrix by_column, by_row;
  std::vector<double> cost, quadratic, lower, upper, start_values;  // `quadratic` may be empty.
  std::vector<double> row_lower, row_upper, start_prices;           // A copy has its whole row's.

  // The copies of border row r lie from `border_starts[r]` up to `border_starts[r + 1]`.
  std::vector<int> border_starts{0};
  std::vector<int> copy_position, copy_border;
  std::vector<double> copy_part;  // Of the row's sum of absolute values.
  std::vector<double> start_shares;
};

struct StepRule {
  double primal = 0, dual = 0;
  // With one step a round and this set, the exchange itself takes the border rows' step. That is
  // the undecomposed method, which is known to converge.
  bool lockstep = false;
};

// By position: the last PDHG iterate, and how far it lay from the point that it came from.
struct Sample {
  std::vector<double> values, value_changes, prices, price_changes;
};

}  // namespace bdd::lp

namespace bdd {

// The first call is `restart`.
class LpShard : public Shard {
 public:
  // Follows a round that kept its iterate. A border row's price is that of each of its copies.
  virtual lp::Sample sample() = 0;
  // From the last iterate that was kept.
  void restart(const lp::StepRule& rule) {
    restart_with(rule);
    note_restart();
  }
  virtual void set_costs(const std::vector<double>& by_position) = 0;

 private:
  virtual void restart_with(const lp::StepRule& rule) = 0;
};

}  // namespace bdd
