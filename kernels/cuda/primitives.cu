#include <thrust/execution_policy.h>
#include <thrust/scan.h>
#include <thrust/sort.h>
#include <thrust/system_error.h>

#include "kernels/cuda/primitives.cuh"

namespace bdd::cuda {
namespace {

struct ScratchAllocator {
  using value_type = char;
  Primitives* owner;

  char* allocate(std::ptrdiff_t bytes) const { return owner->borrow(bytes); }
  void deallocate(char* memory, std::size_t /*bytes*/) const { owner->give_back(memory); }
};

// Calls work(policy), in the stream's order. `launches` are those that Thrust makes for it, with
// memsets.
template <class Work>
void run_thrust(Primitives& primitives, [[maybe_unused]] int launches, const Work& work) {
  ScratchAllocator allocator{&primitives};
#ifdef __CUDACC__
  try {
    work(thrust::cuda::par_nosync(allocator).on(primitives.stream.get()));
  } catch (const thrust::system_error& error) {
    check(static_cast<cudaError_t>(error.code().value()), "Thrust");
    throw GpuFailure(error.what());
  }
#else
  // The tests' stand-in runs Thrust's host system as if it were a kernel.
  allocator.deallocate(allocator.allocate(1), 1);
  BDD_CUDA(
      emulator::enqueue, primitives.stream.get(), [work] { work(thrust::host); }, launches);
#endif
}

__global__ void __launch_bounds__(kThreads)
    sum_segments_kernel(Span<double> values, Span<int> starts, Span<double> sums) {
  double sum = 0;
  for (int at = starts[blockIdx.x] + threadIdx.x; at < starts[blockIdx.x + 1]; at += kThreads) {
    sum += values[at];
  }
  sum = sum_over_threads(sum);
  if (threadIdx.x == 0) sums[blockIdx.x] = sum;
}

}  // namespace

template <class Key>
void Primitives::sort_by_key(Span<Key> keys, Span<int> values) {
  if (keys.size == 0) return;
  run_thrust(*this, 4 + 2 * sizeof(Key), [=](const auto& policy) {
    thrust::stable_sort_by_key(policy, keys.data, keys.data + keys.size, values.data);
  });
}

template void Primitives::sort_by_key(Span<std::uint32_t>, Span<int>);
template void Primitives::sort_by_key(Span<std::uint64_t>, Span<int>);

void Primitives::exclusive_scan(Span<int> values) {
  run_thrust(*this, 2, [=](const auto& policy) {
    thrust::exclusive_scan(policy, values.data, values.data + values.size, values.data);
  });
}

void Primitives::sum_segments(Span<double> values, Span<int> starts, Span<double> sums) const {
  stream.launch(sum_segments_kernel, {sums.size, kThreads, kSumMemory}, values, starts, sums);
}

char* Primitives::borrow(std::size_t bytes) {
  for (Scratch& scratch : scratch_) {
    if (scratch.lent || scratch.bytes < bytes) continue;
    scratch.lent = true;
    return static_cast<char*>(scratch.memory.get());
  }
  const std::size_t ample = 2 * bytes + 256;
  scratch_.push_back({allocate(ample), ample, true});
  return static_cast<char*>(scratch_.back().memory.get());
}

// Work on the same stream may reuse it at once.
void Primitives::give_back(const char* memory) {
  for (Scratch& scratch : scratch_) {
    if (scratch.memory.get() == memory) scratch.lent = false;
  }
}

}  // namespace bdd::cuda
