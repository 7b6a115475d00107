#pragma once

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <vector>

#include "src/base/portable.hpp"
#include "src/base/thread_pool.hpp"

namespace bdd {

// Zero or less asks for as many threads as OpenMP has.
inline int thread_count(int wanted) { return wanted > 0 ? wanted : omp_get_max_threads(); }

// Calls body(task, thread) for each task, in any order. An exception reaches the caller; of
// several, that of the first task, so that errors do not depend on timing.
template <class Body>
void parallel_for(std::size_t tasks, int threads, const Body& body) {
  threads = thread_count(threads);
  std::size_t first = 0;
  if (threads > 1 && tasks > 1) {
    while (first < tasks && !thread_pool_pays()) work_alone([&] { body(first++, 0); });
  }
  if (threads == 1 || tasks - first <= 1) {
    for (std::size_t task = first; task < tasks; ++task) body(task, 0);
    return;
  }
  threads = start_thread_pool(threads);
  std::exception_ptr failure;
  std::size_t failed_task = tasks;
  // Each thread has its own tasks, the same at every call, and then helps with the others'.
  struct alignas(64) Queue {
    std::atomic<std::size_t> taken{0};
  };
  std::vector<Queue> queues(threads);
#pragma omp parallel num_threads(threads)
  for (int thread = omp_get_thread_num(), turn = 0; turn < threads; ++turn) {
    const int owner = (thread + turn) % threads;
    for (std::size_t task = 0; (task = first + owner + threads * queues[owner].taken++) < tasks;) {
      try {
        body(task, thread);
      } catch (...) {
#pragma omp critical(bdd_parallel_failure)
        if (task < failed_task) {
          failed_task = task;
          failure = std::current_exception();
        }
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

// Calls body(task, sum) for each task, and adds up the threads' sums. The order of a `Sum`'s terms
// must not change it.
template <class Sum, class Body>
Sum parallel_sum(std::size_t tasks, int threads, const Body& body) {
  std::vector<Sum> sums(tasks > 1 ? thread_count(threads) : 1);
  parallel_for(tasks, static_cast<int>(sums.size()),
               [&](std::size_t task, int thread) { body(task, sums[thread]); });
  for (std::size_t thread = 1; thread < sums.size(); ++thread) sums[0] += sums[thread];
  return sums[0];
}

// A run of items. Chunks are fixed, so sums by chunk do not depend on the number of threads.
struct Chunk {
  static constexpr std::size_t kSize = 512;
  static std::size_t count(std::size_t items) { return divide_up(items, kSize); }

  std::size_t index, begin, end;
  int thread;
};

template <class Body>
void parallel_chunks(std::size_t items, int threads, const Body& body) {
  parallel_for(Chunk::count(items), threads, [&](std::size_t index, int thread) {
    const std::size_t begin = index * Chunk::kSize;
    body(Chunk{index, begin, std::min(items, begin + Chunk::kSize), thread});
  });
}

}  // namespace bdd
