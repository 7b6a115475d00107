// The two ways to advance a block: all steps in shared memory, or a grid-wide launch a half step.
#pragma once

#include "kernels/cuda/block_layout.cuh"

namespace bdd::cuda {

// What a replayed graph reads from device memory, since its own arguments are fixed.
struct RoundState {
  BlockView all;
  int steps_before;
};

// Allows the kernel all of the card's shared memory. Throws if the card has no code for it.
void prepare_step_kernels(std::size_t most_shared_memory);

std::size_t shared_memory_for(const BlockRange& range);

// One launch for all the listed blocks, a thread block to each.
void launch_resident_steps(const Stream& stream, const BlockView& all, Span<BlockRange> ranges,
                           Span<int> blocks, std::size_t memory, int steps_before, int steps);

void publish_round(const Stream& stream, Span<RoundState> state, const RoundState& value);

// Two launches for each step. They suit any later layout of the block.
void launch_grid_steps(const Stream& stream, Span<RoundState> state, Span<BlockRange> ranges,
                       int block, std::size_t thread_blocks, int steps);

}  // namespace bdd::cuda
