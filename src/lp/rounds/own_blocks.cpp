#include "src/lp/rounds/own_blocks.hpp"

#include <cmath>

#include "src/base/memory.hpp"

namespace bdd::lp {

Extent OwnBlocks::restart(const Placement::Input& input) {
  constexpr double kBytesForAWorkingEntry = 50;
  placement_.place(input);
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
