#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

struct BlockNeeds {
  std::size_t shared_memory;  // To take all its steps in one thread block.
  int threads;                // The most threads that it can keep busy.
};

// The two ways to advance a block: all steps in shared memory, or a grid-wide launch a half step.
class BlockSteps {
 public:
  virtual ~BlockSteps() = default;

  // One launch for all the listed blocks, a thread block to each.
  virtual void launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                               int steps) const = 0;
  // These launches are captured once, and must suit every later round of the block.
  virtual void launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                           int steps) const = 0;
};

// Gives each block a stream, and runs a round's local steps on all of them.
class StreamPool {
 public:
  // `main` is the stream of everything else. Rounds start and end in its order.
  StreamPool(const Stream& main, int streams, std::size_t shared_memory, int multiprocessors);

  // After each new layout, and a wait for `main`. Blocks are dealt out largest first.
  void deal(std::vector<BlockNeeds> needs);
  // For blocks whose sizes have changed much. No round may be under way.
  void forget_graphs() { graphs_.clear(); }
  bool any_large() const { return any_large_; }
  void advance(const BlockSteps& launcher, int steps);

 private:
  struct Worker {
    Stream stream;
    Event done;
    std::vector<int> large_blocks;
    Span<int> small_blocks;  // One launch takes them all.
    std::size_t shared_memory = 0;
  };

  const Recording& graph_for(const Worker& worker, const BlockSteps& launcher, int block,
                             int steps);

  const Stream& main_;
  std::size_t shared_memory_;
  int multiprocessors_;
  std::vector<Worker> workers_;
  Event start_;
  std::vector<BlockNeeds> needs_;
  bool any_large_ = false;
  Arena arena_;
  Span<int> small_blocks_;
  Parcel<int> small_list_;
  std::map<std::pair<int, int>, Recording> graphs_;  // By block and steps.
};

}  // namespace bdd::cuda
