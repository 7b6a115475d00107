// The steps of a transportation problem's blocks.
#pragma once

#include "kernels/cuda/stream_pool.cuh"
#include "kernels/cuda/transport/block_layout.cuh"

namespace bdd::cuda {

// What a replayed graph reads from device memory, since its own arguments are fixed.
struct RoundState {
  BlockView all;
  int steps_before;
};

// Allows the kernel all of the card's shared memory. Throws if the card has no code for it.
void prepare_step_kernels(std::size_t most_shared_memory);

class TransportSteps final : public BlockSteps {
 public:
  TransportSteps(const Stream& main, const BlockLayout& layout);

  std::vector<BlockNeeds> needs() const;
  // Before each `StreamPool::advance`.
  void start_round(int steps_before, bool any_large);

  void launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                       int steps) const override;
  void launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                   int steps) const override;

 private:
  const Stream& main_;
  const BlockLayout& layout_;
  int steps_before_ = 0;
  Arena arena_;
  Span<RoundState> state_;
};

}  // namespace bdd::cuda
