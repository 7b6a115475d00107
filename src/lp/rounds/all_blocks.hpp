#pragma once

#include <deque>
#include <optional>

#include "src/lp/rounds/program_part.hpp"

namespace bdd::lp {

// The blocks of a working set. If there are several ranks, each lays out and steps a run of them,
// and all figures have the bits that one would give. The calls are those of `OwnBlocks`.
class AllBlocks final : public Shard {
 public:
  AllBlocks(const LinearProgram& model, const Tuning& tuning, const Device& device, int threads);

  // The cut has all blocks, and the pieces have so many working entries.
  Extent restart(Placement::Input input, const std::vector<std::size_t>& entries);
  double squared_change();
  Distance read(Point& point);
  Point drift(const Point& point) const;
  // For the columns, and the rows.
  std::array<Moves, 2> note_moves(Scaling& scaling);

 private:
  void take_steps(const Round& round) override;
  void add_terms() override;
  void apply_sums() override { own_.shard().apply_border(); }

  void deal_out(Placement::Input& input, const std::vector<std::size_t>& entries);
  template <class... Items>
  void tell(Order order, const Items&... items) const;

  const LinearProgram& model_;
  const Tuning& tuning_;
  const Device& device_;
  std::optional<RemoteParts> parts_;
  std::optional<RankPeers> peers_;
  std::deque<FarPart> far_;
  int busy_far_ = 0;  // The first so many have blocks.
  OwnBlocks own_;
};

}  // namespace bdd::lp
