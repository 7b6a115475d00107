#pragma once

#include <memory>

#include "src/decompose/device.hpp"
#include "src/lp/rounds/placement.hpp"

namespace bdd::lp {

// One rank's blocks of a working set, on its device.
class OwnBlocks {
 public:
  OwnBlocks(const LinearProgram& model, const Tuning& tuning, const Device& device, int threads)
      : placement_(model, tuning, threads), shard_(device.make_lp_shard()) {}

  Extent restart(const Placement::Input& input);
  Shard& shard() { return *shard_; }
  const Placement& placement() const { return placement_; }

  // These follow a round that kept its iterate, and the last follows `read`.
  OrderFreeSum squared_change() { return placement_.squared_change(shard_->changes()); }
  Distance read(Point& point) { return placement_.read(sample_ = shard_->sample(), point); }
  Moves note_moves(bool of_columns, Reaches& reaches) const {
    return placement_.note_moves(sample_, of_columns, reaches);
  }

 private:
  Placement placement_;
  std::unique_ptr<LpShard> shard_;
  Sample sample_{};
  double entries_at_tidying_ = 0;
};

}  // namespace bdd::lp
