#include <algorithm>
#include <numeric>

#include "kernels/cuda/stream_pool.cuh"

namespace bdd::cuda {

StreamPool::StreamPool(const Stream& main, int streams, std::size_t shared_memory,
                       int multiprocessors)
    : main_(main),
      shared_memory_(shared_memory),
      multiprocessors_(multiprocessors),
      workers_(streams) {}

void StreamPool::deal(std::vector<BlockNeeds> needs) {
  needs_ = std::move(needs);
  std::vector<int> largest_first(needs_.size());
  std::iota(largest_first.begin(), largest_first.end(), 0);
  std::stable_sort(largest_first.begin(), largest_first.end(),
                   [&](int a, int b) { return needs_[a].shared_memory > needs_[b].shared_memory; });

  std::vector<int> small;
  std::vector<std::size_t> ends;
  any_large_ = false;
  for (std::size_t index = 0; index < workers_.size(); ++index) {
    Worker& worker = workers_[index];
    worker.large_blocks.clear();
    worker.shared_memory = 0;
    for (std::size_t rank = index; rank < largest_first.size(); rank += workers_.size()) {
      const std::size_t bytes = needs_[largest_first[rank]].shared_memory;
      const bool fits = bytes <= shared_memory_;
      (fits ? small : worker.large_blocks).push_back(largest_first[rank]);
      if (fits) worker.shared_memory = std::max(worker.shared_memory, bytes);
      any_large_ = any_large_ || !fits;
    }
    ends.push_back(small.size());
  }
  small.resize(needs_.size());  // So that it is allocated once.
  arena_.fit(small_blocks_, small.size(), false);
  small_list_.send(main_, small, small_blocks_);
  for (std::size_t index = 0, first = 0; index < workers_.size(); first = ends[index++]) {
    workers_[index].small_blocks = {small_blocks_.data + first, ends[index] - first};
  }
}

const Recording& StreamPool::graph_for(const Worker& worker, const BlockSteps& launcher, int block,
                                       int steps) {
  Recording& graph = graphs_[{block, steps}];
  if (!graph) {
    constexpr int kThreadBlocksAtOnce = 8;  // On one multiprocessor.
    const auto thread_blocks = static_cast<std::size_t>(std::min(
        divide_up(needs_[block].threads, kThreads), kThreadBlocksAtOnce * multiprocessors_));
    graph = worker.stream.capture(
        [&] { launcher.launch_grid(worker.stream, block, thread_blocks, steps); });
  }
  return graph;
}

void StreamPool::advance(const BlockSteps& launcher, int steps) {
  main_.record(start_);
  // Blocks are dealt out in turn, so any idle streams are the last.
  const std::size_t busy = std::min(workers_.size(), needs_.size());
  for (std::size_t index = 0; index < busy; ++index) {
    const Worker& worker = workers_[index];
    worker.stream.wait_for(start_);
    for (const int block : worker.large_blocks) {
      worker.stream.replay(graph_for(worker, launcher, block, steps));
    }
    launcher.launch_resident(worker.stream, worker.small_blocks, worker.shared_memory, steps);
    worker.stream.record(worker.done);
  }
  for (std::size_t index = 0; index < busy; ++index) main_.wait_for(workers_[index].done);
}

}  // namespace bdd::cuda
