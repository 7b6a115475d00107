#pragma once

#include <array>
#include <memory>

#include "src/decompose/device.hpp"
#include "src/lp/rounds/line_state.hpp"
#include "src/lp/rounds/placement.hpp"

namespace bdd::lp {

// What a pricing finds, on one rank or on all.
struct Findings {
  Tally tally;
  OrderFreeSum resting_change;  // From `WorkingSet::watch`.
};

// Of the columns, and of the rows.
using UsualMoves = std::array<double, 2>;

// The pieces that one rank is in charge of: it prices them, chooses their working lines, and steps
// those in blocks on its device. At first that is all pieces.
class OwnBlocks {
 public:
  OwnBlocks(const LinearProgram& model, Pieces pieces, Scaling scaling, Point start,
            const Tuning& tuning, const Device& device, int threads);

  LineState& state() { return state_; }
  const LineState& state() const { return state_; }
  const Pieces& pieces() const { return pieces_; }
  // The state of these must be up to date. The leader is also in charge of the shared lines.
  void take_charge(PieceRange range, bool leads);
  // For a rank in charge of all.
  void join_pieces();

  Findings price(const CostScale& scale);
  // Follows a pricing. Lets the weights follow the moves, and returns each piece's working entries.
  std::vector<std::size_t> choose(const UsualMoves& usual_moves);
  // The blocks span the pieces in its charge.
  Extent restart(std::vector<std::uint32_t> block_starts, bool lockstep, RankPeers* peers);
  Shard& shard() { return *shard_; }
  const Placement& placement() const { return placement_; }

  // These follow a round that kept its iterate, and the last follows `read`.
  OrderFreeSum squared_change() { return placement_.squared_change(shard_->changes()); }
  Distance read() { return placement_.read(sample_ = shard_->sample(), state_.point); }
  std::array<Moves, 2> note_moves();

 private:
  const LinearProgram& model_;
  const Tuning& tuning_;
  int threads_;
  Pieces pieces_;
  PieceRange range_;
  Charge charge_;
  LineState state_;
  Placement placement_;
  std::unique_ptr<LpShard> shard_;
  Sample sample_{};
  double entries_at_tidying_ = 0;
};

}  // namespace bdd::lp
