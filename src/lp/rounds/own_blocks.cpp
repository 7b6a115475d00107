#include "src/lp/rounds/own_blocks.hpp"

#include <cmath>

#include "src/base/memory.hpp"

namespace bdd::lp {

OwnBlocks::OwnBlocks(const LinearProgram& model, Pieces pieces, Scaling scaling, Point start,
                     const Tuning& tuning, const Device& device, int threads)
    : model_(model),
      tuning_(tuning),
      threads_(threads),
      pieces_(std::move(pieces)),
      range_{0, pieces_.count()},
      charge_(model.matrix.columns(), model.matrix.rows),
      state_{std::move(start), std::move(scaling), {model, tuning, threads}},
      placement_(model, tuning, threads),
      shard_(device.make_lp_shard()) {}

void OwnBlocks::take_charge(PieceRange range, bool leads) {
  if (range.covers(range_) && range_.covers(range)) return;
  range_ = range;
  charge_ = pieces_.charge_of(range, leads);
}

void OwnBlocks::join_pieces() {
  pieces_ = Pieces(model_.matrix, {});
  range_ = {0, 1};
}

Findings OwnBlocks::price(const CostScale& scale) {
  const Tally tally = lp::price(model_, charge_, state_.point, scale, threads_, state_.pricing);
  return {tally, state_.working_set.watch(charge_, state_.point, state_.pricing, state_.scaling)};
}

std::array<Moves, 2> OwnBlocks::note_moves() {
  return {placement_.note_moves(sample_, true, state_.scaling.columns),
          placement_.note_moves(sample_, false, state_.scaling.rows)};
}

std::vector<std::size_t> OwnBlocks::choose(const UsualMoves& usual_moves) {
  state_.scaling.columns.follow(charge_.columns, usual_moves[0], tuning_, threads_);
  state_.scaling.rows.follow(charge_.rows, usual_moves[1], tuning_, threads_);
  state_.working_set.choose(charge_);
  return pieces_.working_entries(range_, model_.matrix, state_.working_set.columns(), threads_);
}

Extent OwnBlocks::restart(std::vector<std::uint32_t> block_starts, bool lockstep,
                          RankPeers* peers) {
  constexpr double kBytesForAWorkingEntry = 50;
  const WorkingSet& set = state_.working_set;
  placement_.place({state_.point,
                    state_.pricing,
                    state_.scaling,
                    {set.columns(), set.rows(), pieces_, std::move(block_starts), peers},
                    lockstep});
  shard_->restart(placement_.layout());
  const Extent extent = placement_.extent();
  // The working set grows and shrinks, and its blocks leave gaps on every thread's heap.
  const auto entries = static_cast<double>(extent.entries);
  if (const double change = std::abs(entries - entries_at_tidying_);
      change > entries_at_tidying_ / 3) {
    give_back_free_memory(static_cast<std::size_t>(kBytesForAWorkingEntry * change));
    entries_at_tidying_ = entries;
  }
  return extent;
}

}  // namespace bdd::lp
