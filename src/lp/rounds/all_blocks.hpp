#pragma once

#include <deque>
#include <optional>

#include "src/lp/rounds/program_part.hpp"

namespace bdd::lp {

// All pieces of a model. If there are several ranks, each is in charge of a run of them, and all
// figures have the bits that one would give. The calls are those of `OwnBlocks`.
class AllBlocks final : public Shard {
 public:
  AllBlocks(const LinearProgram& model, Pieces pieces, Point start, const Tuning& tuning,
            const Device& device, int threads);

  const Point& point() const { return own_.state().point; }
  // Only its `typical` sizes are up to date.
  Scaling& scaling() { return own_.state().scaling; }
  const WorkingSet& working_set();
  // Puts rank 0 in charge of all, until the next restart. The costs may then change.
  void recall();
  // Makes them one. It comes between `choose` and the restart.
  void join_pieces();

  Findings price(const CostScale& scale);
  std::vector<std::size_t> choose(const UsualMoves& usual_moves);
  // The pieces have so many working entries.
  Extent restart(const std::vector<std::uint32_t>& block_starts, bool lockstep,
                 const std::vector<std::size_t>& entries);
  double squared_change();
  Distance read();
  Point drift() const;
  UsualMoves note_moves();

 private:
  void take_steps(const Round& round) override;
  void add_terms() override;
  void apply_sums() override { own_.shard().apply_border(); }

  std::vector<std::vector<std::uint32_t>> cut_into_runs(
      const std::vector<std::uint32_t>& block_starts,
      const std::vector<std::size_t>& entries) const;
  void open_parts(int ranks);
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
