#include <algorithm>

#include "kernels/cuda/lp/step_kernels.cuh"

namespace bdd::cuda {
namespace {

using lp::kLpSliceWidth;

constexpr int kResidentLpThreads = 512;
// One multiprocessor reads a resident block's matrix at each step, so it must stay in the caches.
constexpr std::size_t kMaxResidentSlots = 1 << 17;

// Of every `stride`-th slot of a slice, from that of `lane` on.
__device__ __forceinline__ float multiply(const lp::BlockView& b, const float* reflected, int slice,
                                          int lane, int stride) {
  float sum = 0;
  const int end = b.slice_starts[slice + 1];
  for (int slot = b.slice_starts[slice] + lane; slot < end; slot += stride)
    sum += b.values[slot] * reflected[b.positions[slot]];
  return sum;
}

__device__ __forceinline__ void move_line(const lp::BlockView& b, float* reflected,
                                          const lp::HalfStep& step, bool of_columns, int position,
                                          float product) {
  const float now = step.pull * reflected[position];
  const float t = (b.keep != nullptr ? b.keep[position] * now : now) + step.product_pull * product;
  const float shift = b.shift[position], low = b.low[position], high = b.high[position];
  const float pdhg = of_columns ? lp::scalar::projected<true>(t, shift, low, high)
                                : lp::scalar::projected<false>(t, shift, low, high);
  reflected[position] = pdhg + pdhg - now;
  if (!step.keep_pdhg) return;
  b.pdhg[position] = pdhg;
  b.change[position] = pdhg - now;
}

// A warp for each long line, and a thread for each of the others.
__device__ __forceinline__ void take_half_step(const LpSteps::Round& round, const lp::BlockView& b,
                                               float* reflected, int number, bool last, bool first,
                                               int thread, int threads) {
  const bool of_columns = first != round.rows_first;
  const lp::PositionRange range = of_columns ? b.columns : b.rows;
  const lp::HalfStep step =
      lp::half_step_of(round.steps_before + number, first, last && round.keep_pdhg);
  for (int slice = range.first / kLpSliceWidth + thread / kWarp;
       slice < range.long_end / kLpSliceWidth; slice += threads / kWarp) {
    float product = multiply(b, reflected, slice, thread % kWarp, kWarp);
    for (int distance = kWarp / 2; distance > 0; distance /= 2)
      product += __shfl_down_sync(kWholeWarp, product, distance);
    if (thread % kWarp == 0)
      move_line(b, reflected, step, of_columns, slice * kLpSliceWidth, product);
  }
  for (int position = range.long_end + thread; position < range.end; position += threads) {
    move_line(
        b, reflected, step, of_columns, position,
        multiply(b, reflected, position / kLpSliceWidth, position % kLpSliceWidth, kLpSliceWidth));
  }
}

// The vector that is gathered from stays in shared memory for all steps.
__global__ void __launch_bounds__(kResidentLpThreads, 1)
    resident_lp_kernel(Span<LpSteps::Round> rounds, Span<int> blocks, int steps) {
  const LpSteps::Round& round = rounds[0];
  const lp::BlockView& b = round.blocks[blocks[blockIdx.x]];
  auto* reflected = reinterpret_cast<float*>(shared_memory);
  const auto thread = static_cast<int>(threadIdx.x);
  for (int k = thread; k < b.rows.end; k += kResidentLpThreads) reflected[k] = b.reflected[k];
  __syncthreads();
  for (int half = 0; half < 2 * steps; ++half) {
    take_half_step(round, b, reflected, half / 2, half / 2 + 1 == steps, half % 2 == 0, thread,
                   kResidentLpThreads);
    __syncthreads();
  }
  for (int k = thread; k < b.rows.end; k += kResidentLpThreads) b.reflected[k] = reflected[k];
}

__global__ void __launch_bounds__(kThreads, 1)
    grid_lp_kernel(Span<LpSteps::Round> rounds, int block, int number, bool last, bool first) {
  const lp::BlockView& b = rounds[0].blocks[block];
  take_half_step(rounds[0], b, b.reflected, number, last, first,
                 static_cast<int>(blockIdx.x * kThreads + threadIdx.x),
                 static_cast<int>(gridDim.x * kThreads));
}

}  // namespace

LpSteps::LpSteps(const Stream& main, std::size_t most_shared_memory) : main_(main) {
  BDD_CUDA(cudaFuncSetAttribute, resident_lp_kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
           static_cast<int>(most_shared_memory));
  arena_.fit(round_, 1, false);
}

void LpSteps::publish(const Round& round) const {
  main_.for_each(1, [round, target = round_] __device__(int) { target[0] = round; });
}

BlockNeeds LpSteps::needs_of(const lp::Block& block) {
  const auto threads_for = [](const lp::PositionRange& range) {
    return std::max((range.long_end - range.first) / kLpSliceWidth * kWarp,
                    range.end - range.long_end);
  };
  return {block.values.size() <= kMaxResidentSlots ? sizeof(float) * block.rows.end : SIZE_MAX,
          std::max(threads_for(block.columns), threads_for(block.rows))};
}

void LpSteps::launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                              int steps) const {
  stream.launch(resident_lp_kernel, {blocks.size, kResidentLpThreads, memory}, round_, blocks,
                steps);
}

void LpSteps::launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                          int steps) const {
  for (int number = 0; number < steps; ++number) {
    for (const bool first : {true, false})
      stream.launch(grid_lp_kernel, {thread_blocks}, round_, block, number, number + 1 == steps,
                    first);
  }
}

}  // namespace bdd::cuda
