// The steps of a general LP's blocks.
#pragma once

#include "kernels/cuda/stream_pool.cuh"
#include "kernels/lp/view.hpp"

namespace bdd::cuda {

class LpSteps final : public BlockSteps {
 public:
  // What the kernels read from device memory, since a replayed graph's own arguments are fixed.
  struct Round {
    lp::View view;
    std::int64_t steps_before;
    bool keep_values, keep_prices;
  };

  LpSteps(const Stream& main, std::vector<lp::BlockShape> shapes, std::size_t most_shared_memory);

  // Before each `StreamPool::advance`.
  void publish(const Round& round) const;

  std::vector<BlockNeeds> needs() const;
  void launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                       int steps) const override;
  void launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                   int steps) const override;

 private:
  const Stream& main_;
  std::vector<lp::BlockShape> shapes_;
  Arena arena_;
  Span<lp::BlockShape> device_shapes_;
  Span<Round> round_;
};

}  // namespace bdd::cuda
