#include <algorithm>

#include "kernels/cuda/lp/step_kernels.cuh"

namespace bdd::cuda {
namespace {

using general::BlockShape;
using general::kLanes;
using general::Lanes;
using general::View;
using namespace general::scalar;

constexpr int kResidentThreads = 512;
// One multiprocessor reads a resident block's matrix at each step, so it must stay in the caches.
constexpr int kMostResidentEntries = 1 << 16;

// A vector that others gather from, whose first entry is that of lane `first`.
struct Gathered {
  double* values;
  int first;

  __device__ double& operator[](int lane) const { return values[lane - first]; }
};

struct HalfStep {
  double weight;
  bool keep_hats;

  // Returns the new value.
  __device__ __forceinline__ double move(const View::Variable& variable, int lane, double now,
                                         double hat) const {
    if (keep_hats) {
      variable.hat[lane] = hat;
      variable.change[lane] = hat - now;
    }
    return moved(now, hat, variable.anchor[lane], weight);
  }
};

__device__ __forceinline__ double multiply(const View::Matrix& matrix, int lane, Gathered vector) {
  double sum = 0;
  const int end = matrix.slice_starts[lane / kLanes + 1];
  for (int slot = matrix.slice_starts[lane / kLanes] + lane % kLanes; slot < end; slot += kLanes) {
    sum += matrix.values[slot] * vector[matrix.lanes[slot]];
  }
  return sum;
}

__device__ __forceinline__ void step_column(const View& v, int lane, Gathered prices,
                                            Gathered reflected, HalfStep step) {
  const double now = v.value.now[lane];
  double free = now - v.rule.primal * (v.cost[lane] - multiply(v.by_column, lane, prices));
  if (v.quadratic != nullptr) free /= 1 + v.rule.primal * v.quadratic[lane];
  const double hat = clipped(free, v.lower[lane], v.upper[lane]);
  reflected[lane] = hat + hat - now;
  v.value.now[lane] = step.move(v.value, lane, now, hat);
}

__device__ __forceinline__ void step_row(const View& v, int lane, Gathered prices,
                                         Gathered reflected, HalfStep step) {
  const double now = prices[lane], activity = multiply(v.by_row, lane, reflected);
  if (step.keep_hats) v.activity[lane] = activity;
  prices[lane] = step.move(
      v.price, lane, now,
      two_sided(v.keep[lane] * now - v.step[lane] * activity, v.floor[lane], v.ceiling[lane]));
}

// The two gathered vectors stay in shared memory for all steps.
__global__ void __launch_bounds__(kResidentThreads, 1)
    resident_general_kernel(Span<GeneralSteps::Round> rounds, Span<BlockShape> shapes,
                            Span<int> blocks, int steps) {
  const GeneralSteps::Round& round = rounds[0];
  const View& v = round.view;
  const Lanes rows = shapes[blocks[blockIdx.x]].rows, columns = shapes[blocks[blockIdx.x]].columns;
  const Gathered prices{shared_memory, rows.first},
      reflected{shared_memory + rows.count, columns.first};
  const auto for_each_lane = [](Lanes lanes, const auto& body) {
    for (int k = threadIdx.x; k < lanes.count; k += kResidentThreads) body(lanes.first + k);
  };
  for_each_lane(rows, [&](int lane) { prices[lane] = v.price.now[lane]; });
  __syncthreads();
  for (int number = 0; number < steps; ++number) {
    const double weight = general::anchor_weight(round.steps_before + number);
    const bool last = number + 1 == steps;
    for_each_lane(columns, [&](int lane) {
      step_column(v, lane, prices, reflected, {weight, last && round.keep_values});
    });
    __syncthreads();
    for_each_lane(rows, [&](int lane) {
      step_row(v, lane, prices, reflected, {weight, last && round.keep_prices});
    });
    __syncthreads();
  }
  for_each_lane(rows, [&](int lane) { v.price.now[lane] = prices[lane]; });
}

template <bool kColumns>
__global__ void __launch_bounds__(kThreads, 1)
    grid_general_kernel(Span<GeneralSteps::Round> rounds, Lanes lanes, int number, bool last) {
  const GeneralSteps::Round& round = rounds[0];
  const View& v = round.view;
  const HalfStep step{general::anchor_weight(round.steps_before + number),
                      last && (kColumns ? round.keep_values : round.keep_prices)};
  const Gathered prices{v.price.now, 0}, reflected{v.reflected, 0};
  for (int k = blockIdx.x * kThreads + threadIdx.x; k < lanes.count; k += gridDim.x * kThreads) {
    kColumns ? step_column(v, lanes.first + k, prices, reflected, step)
             : step_row(v, lanes.first + k, prices, reflected, step);
  }
}

}  // namespace

GeneralSteps::GeneralSteps(const Stream& main, std::vector<BlockShape> shapes,
                           std::size_t most_shared_memory)
    : main_(main), shapes_(std::move(shapes)) {
  BDD_CUDA(cudaFuncSetAttribute, resident_general_kernel,
           cudaFuncAttributeMaxDynamicSharedMemorySize, static_cast<int>(most_shared_memory));
  main.upload(arena_, device_shapes_, shapes_);
  arena_.fit(round_, 1, false);
}

void GeneralSteps::publish(const Round& round) const {
  main_.for_each(1, [round, target = round_] __device__(int) { target[0] = round; });
}

std::vector<BlockNeeds> GeneralSteps::needs() const {
  std::vector<BlockNeeds> all;
  for (const auto& [columns, rows, entries] : shapes_) {
    const std::size_t bytes = sizeof(double) * (columns.count + rows.count);
    all.push_back(
        {entries <= kMostResidentEntries ? bytes : SIZE_MAX, std::max(columns.count, rows.count)});
  }
  return all;
}

void GeneralSteps::launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                                   int steps) const {
  stream.launch(resident_general_kernel, {blocks.size, kResidentThreads, memory}, round_,
                device_shapes_, blocks, steps);
}

void GeneralSteps::launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                               int steps) const {
  for (int number = 0; number < steps; ++number) {
    const bool last = number + 1 == steps;
    stream.launch(grid_general_kernel<true>, {thread_blocks}, round_, shapes_[block].columns,
                  number, last);
    stream.launch(grid_general_kernel<false>, {thread_blocks}, round_, shapes_[block].rows, number,
                  last);
  }
}

}  // namespace bdd::cuda
