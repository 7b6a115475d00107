// The steps of a general LP's blocks.
#pragma once

#include "kernels/cuda/stream_pool.cuh"
#include "kernels/lp/view.hpp"

namespace bdd::cuda {

class LpSteps final : public BlockSteps {
 public:
  // What the kernels read from device memory, since a replayed graph's own arguments are fixed.
  struct Round {
    Span<lp::BlockView> blocks;
    std::int64_t steps_before;
    bool rows_first, keep_pdhg;
  };

  LpSteps(const Stream& main, std::size_t most_shared_memory);

  // Before each `StreamPool::advance`.
  void publish(const Round& round) const;

  static BlockNeeds needs_of(const lp::Block& block);
  void launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                       int steps) const override;
  void launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                   int steps) const override;

 private:
  const Stream& main_;
  Arena arena_;
  Span<Round> round_;
};

}  // namespace bdd::cuda
