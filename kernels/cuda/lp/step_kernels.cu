#include <algorithm>

#include "kernels/cuda/lp/step_kernels.cuh"

namespace bdd::cuda {
namespace {

using lp::BlockShape;
using lp::kLpSliceWidth;
using lp::PositionRange;
using lp::View;
using namespace lp::scalar;

constexpr int kResidentLpThreads = 512;
// One multiprocessor reads a resident block's matrix at each step, so it must stay in the caches.
constexpr int kMaxResidentEntries = 1 << 16;

// A vector that others gather from, whose first entry is that of position `first`.
struct Gathered {
  double* values;
  int first;

  __device__ double& operator[](int position) const { return values[position - first]; }
};

struct HalfStep {
  double weight;
  bool keep_pdhg;

  // Returns the new value.
  __device__ __forceinline__ double move(const View::Variable& variable, int position, double now,
                                         double pdhg) const {
    if (keep_pdhg) {
      variable.pdhg[position] = pdhg;
      variable.change[position] = pdhg - now;
    }
    return moved(now, pdhg, variable.anchor[position], weight);
  }
};

__device__ __forceinline__ double multiply(const View::Matrix& matrix, int position,
                                           Gathered vector) {
  double sum = 0;
  const int end = matrix.slice_starts[position / kLpSliceWidth + 1];
  for (int slot = matrix.slice_starts[position / kLpSliceWidth] + position % kLpSliceWidth;
       slot < end; slot += kLpSliceWidth) {
    sum += matrix.values[slot] * vector[matrix.positions[slot]];
  }
  return sum;
}

__device__ __forceinline__ void step_column(const View& v, int position, Gathered prices,
                                            Gathered reflected, HalfStep step) {
  const double now = v.value.now[position];
  double free = now - v.rule.primal * (v.cost[position] - multiply(v.by_column, position, prices));
  if (v.quadratic != nullptr) free /= 1 + v.rule.primal * v.quadratic[position];
  const double pdhg = clipped(free, v.lower[position], v.upper[position]);
  reflected[position] = pdhg + pdhg - now;
  v.value.now[position] = step.move(v.value, position, now, pdhg);
}

__device__ __forceinline__ void step_row(const View& v, int position, Gathered prices,
                                         Gathered reflected, HalfStep step) {
  const double now = prices[position], activity = multiply(v.by_row, position, reflected);
  if (step.keep_pdhg) v.activity[position] = activity;
  prices[position] = step.move(v.price, position, now,
                               two_sided(v.keep[position] * now - v.step[position] * activity,
                                         v.floor[position], v.ceiling[position]));
}

// The two gathered vectors stay in shared memory for all steps.
__global__ void __launch_bounds__(kResidentLpThreads, 1)
    resident_lp_kernel(Span<LpSteps::Round> rounds, Span<BlockShape> shapes, Span<int> blocks,
                       int steps) {
  const LpSteps::Round& round = rounds[0];
  const View& v = round.view;
  const PositionRange rows = shapes[blocks[blockIdx.x]].rows,
                      columns = shapes[blocks[blockIdx.x]].columns;
  const Gathered prices{shared_memory, rows.first},
      reflected{shared_memory + rows.count, columns.first};
  const auto for_each_position = [](PositionRange positions, const auto& body) {
    for (int k = threadIdx.x; k < positions.count; k += kResidentLpThreads)
      body(positions.first + k);
  };
  for_each_position(rows, [&](int position) { prices[position] = v.price.now[position]; });
  __syncthreads();
  for (int number = 0; number < steps; ++number) {
    const double weight = lp::anchor_weight(round.steps_before + number);
    const bool last = number + 1 == steps;
    for_each_position(columns, [&](int position) {
      step_column(v, position, prices, reflected, {weight, last && round.keep_values});
    });
    __syncthreads();
    for_each_position(rows, [&](int position) {
      step_row(v, position, prices, reflected, {weight, last && round.keep_prices});
    });
    __syncthreads();
  }
  for_each_position(rows, [&](int position) { v.price.now[position] = prices[position]; });
}

template <bool kColumns>
__global__ void __launch_bounds__(kThreads, 1)
    grid_lp_kernel(Span<LpSteps::Round> rounds, PositionRange positions, int number, bool last) {
  const LpSteps::Round& round = rounds[0];
  const View& v = round.view;
  const HalfStep step{lp::anchor_weight(round.steps_before + number),
                      last && (kColumns ? round.keep_values : round.keep_prices)};
  const Gathered prices{v.price.now, 0}, reflected{v.reflected, 0};
  for (int k = blockIdx.x * kThreads + threadIdx.x; k < positions.count;
       k += gridDim.x * kThreads) {
    kColumns ? step_column(v, positions.first + k, prices, reflected, step)
             : step_row(v, positions.first + k, prices, reflected, step);
  }
}

}  // namespace

LpSteps::LpSteps(const Stream& main, std::vector<BlockShape> shapes, std::size_t most_shared_memory)
    : main_(main), shapes_(std::move(shapes)) {
  BDD_CUDA(cudaFuncSetAttribute, resident_lp_kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
           static_cast<int>(most_shared_memory));
  main.upload(arena_, device_shapes_, shapes_);
  arena_.fit(round_, 1, false);
}

void LpSteps::publish(const Round& round) const {
  main_.for_each(1, [round, target = round_] __device__(int) { target[0] = round; });
}

std::vector<BlockNeeds> LpSteps::needs() const {
  std::vector<BlockNeeds> all;
  for (const auto& [columns, rows, entries] : shapes_) {
    const std::size_t bytes = sizeof(double) * (columns.count + rows.count);
    all.push_back(
        {entries <= kMaxResidentEntries ? bytes : SIZE_MAX, std::max(columns.count, rows.count)});
  }
  return all;
}

void LpSteps::launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                              int steps) const {
  stream.launch(resident_lp_kernel, {blocks.size, kResidentLpThreads, memory}, round_,
                device_shapes_, blocks, steps);
}

void LpSteps::launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                          int steps) const {
  for (int number = 0; number < steps; ++number) {
    const bool last = number + 1 == steps;
    stream.launch(grid_lp_kernel<true>, {thread_blocks}, round_, shapes_[block].columns, number,
                  last);
    stream.launch(grid_lp_kernel<false>, {thread_blocks}, round_, shapes_[block].rows, number,
                  last);
  }
}

}  // namespace bdd::cuda
