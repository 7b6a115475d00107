#pragma once

#include "kernels/cuda/step_kernels.cuh"

namespace bdd::cuda {

// Gives each block a stream, and runs a round's local steps on all of them.
class StreamPool {
 public:
  // `main` is the stream of everything else. Rounds start and end in its order.
  StreamPool(const Stream& main, int streams, std::size_t shared_memory, int multiprocessors);

  // After each new layout. Blocks are dealt out largest first.
  void deal(const BlockLayout& layout);
  void advance(const BlockLayout& layout, int steps_before, int steps);

 private:
  struct Worker {
    Stream stream;
    Event done;
    std::vector<int> large_blocks;
    Span<int> small_blocks;  // One launch takes them all.
    std::size_t shared_memory = 0;
  };

  const Recording& graph_for(const Worker& worker, const BlockLayout& layout, int block, int steps);

  const Stream& main_;
  std::size_t shared_memory_;
  int multiprocessors_;
  std::vector<Worker> workers_;
  Event start_;
  std::vector<BlockRange> ranges_;
  bool any_large_ = false;
  Arena arena_;
  Span<int> small_blocks_;
  Span<RoundState> state_;
  std::map<std::pair<int, int>, Recording> graphs_;  // By block and steps.
};

}  // namespace bdd::cuda
