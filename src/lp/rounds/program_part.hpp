// An LP's pieces on another rank, from both ends. That rank holds the columns and rows of a run of
// pieces, and the shared ones. Rank 0 has a copy of the point, and else only hears of sums.
#pragma once

#include <memory>

#include "src/lp/rounds/own_blocks.hpp"
#include "src/ranks/orders.hpp"

namespace bdd::lp {

// As rank 0 sees it. What it sends comes from the state of rank 0, and what it gets goes there.
class FarPart {
 public:
  FarPart(const RemoteParts& parts, int rank, const LinearProgram& model, OwnBlocks& own)
      : parts_(parts), rank_(rank), model_(model), pieces_(own.pieces()), state_(own.state()) {}

  // Of the pieces in its charge.
  void fetch_state(PieceRange but_for);
  // Takes back those that are not among its next ones.
  void keep_only(PieceRange next);
  // Follows that. So many ranks have blocks.
  void restart(const std::vector<std::uint32_t>& block_starts, bool lockstep, int ranks);

  // The replies to that, to `price` and `choose`, and to the orders of these names.
  Extent extent();
  Findings findings() const { return reply().take<Findings>(); }
  std::vector<std::size_t> working_entries() const {
    return reply().take<std::vector<std::size_t>>();
  }
  OrderFreeSum squared_change() const { return reply().take<OrderFreeSum>(); }
  Distance read() const;
  void drift(Point& drift) const;
  std::array<Moves, 2> note_moves() const;

 private:
  void hold(PieceRange needed);
  Message reply() const { return parts_.ranks.receive(rank_); }

  const RemoteParts& parts_;
  int rank_;
  const LinearProgram& model_;
  const Pieces& pieces_;
  LineState& state_;
  PieceRange held_, in_charge_;
  LineLists placed_, on_border_;  // Those that it reports on.
};

// On that rank, from `Device::describe` and the tuning.
std::unique_ptr<RankPart> open_program_part(Message& description, Ranks& ranks);

}  // namespace bdd::lp
