// An LP's blocks on another rank, from both ends. That rank holds the columns and rows of a run of
// pieces, and the shared ones. All that changes stays on rank 0, which sends the working lines'
// state at each restart.
#pragma once

#include <array>
#include <memory>

#include "src/lp/rounds/own_blocks.hpp"
#include "src/ranks/orders.hpp"

namespace bdd::lp {

// As rank 0 sees it.
class FarPart {
 public:
  FarPart(const RemoteParts& parts, int rank) : parts_(parts), rank_(rank) {}

  // The cut has the blocks for that rank, and so many ranks have some.
  void restart(const LinearProgram& model, const Placement::Input& input, int ranks);

  // The replies to that, and to the orders of these names.
  Extent extent();
  OrderFreeSum squared_change() const { return reply().take<OrderFreeSum>(); }
  Distance read(Point& point) const;
  void drift(Point& drift) const;
  std::array<Moves, 2> note_moves(Scaling& scaling) const;

 private:
  void hold(const LinearProgram& model, const Placement::Input& input);
  Message reply() const { return parts_.ranks.receive(rank_); }

  const RemoteParts& parts_;
  int rank_;
  std::uint32_t first_piece_ = 0, end_piece_ = 0;  // Those that it holds.
  std::vector<std::uint32_t> columns_, rows_;      // Those that it reports on.
};

// On that rank, from `Device::describe` and the tuning.
std::unique_ptr<RankPart> open_program_part(Message& description, Ranks& ranks);

}  // namespace bdd::lp
