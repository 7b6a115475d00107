// What the round loop asks of a device for a general LP, and how the LP lies in memory there.
//
// Each block's columns and rows are sorted by falling length and cut into slices of kLpSliceWidth,
// stored slot by slot as in kernels/transport/layout.hpp. A border row has a copy in each block
// that it touches. All numbers are float64.
#pragma once

#include <cstdint>
#include <vector>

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

// The first call is `restart`.
class Engine {
 public:
  virtual ~Engine() = default;

  // Takes local steps in every block, and exchanges. Only a `sampled` round keeps its PDHG iterate.
  virtual void run_round(int steps, bool sampled) = 0;
  // These two follow a sampled round. A border row's price is that of each of its copies.
  virtual Sample sample() = 0;
  virtual void restart(const StepRule& rule) = 0;

  virtual void set_costs(const std::vector<double>& by_position) = 0;
};

}  // namespace bdd::lp
