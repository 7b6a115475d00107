#pragma once

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {

// Sorts, scans and sums on one stream. Thrust is slow to compile, so only primitives.cu sees it.
class Primitives {
 public:
  explicit Primitives(const Stream& stream) : stream(stream) {}

  // Stable. The keys are of 32 or 64 bits, and each byte costs a pass.
  template <class Key>
  void sort_by_key(Span<Key> keys, Span<int> values);
  // In place. With one spare entry at the end, that becomes the total.
  void exclusive_scan(Span<int> values);
  // sums[k] is the sum from values[starts[k]] up to values[starts[k + 1]], in a fixed order.
  void sum_segments(Span<double> values, Span<int> starts, Span<double> sums) const;

  // Thrust's scratch memory is kept, since it is asked for again at every pricing.
  char* borrow(std::size_t bytes);
  void give_back(const char* memory);

  const Stream& stream;

 private:
  struct Scratch {
    DeviceMemory memory;
    std::size_t bytes;
    bool lent;
  };
  std::vector<Scratch> scratch_;
};

// The sum over a thread block of kThreads, valid in thread 0. Needs kSumMemory of shared memory.
constexpr std::size_t kSumMemory = kThreads / kWarp * sizeof(double);

__device__ inline double sum_over_threads(double value) {
  for (int distance = kWarp / 2; distance > 0; distance /= 2) {
    value += __shfl_down_sync(kWholeWarp, value, distance);
  }
  if (threadIdx.x % kWarp == 0) shared_memory[threadIdx.x / kWarp] = value;
  __syncthreads();
  if (threadIdx.x == 0) {
    for (int warp = 1; warp < kThreads / kWarp; ++warp) value += shared_memory[warp];
  }
  __syncthreads();
  return value;
}

}  // namespace bdd::cuda
