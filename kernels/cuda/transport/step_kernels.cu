#include "kernels/cuda/transport/step_kernels.cuh"

namespace bdd::cuda {
namespace {

constexpr int kResidentThreads = 512;

__device__ __forceinline__ float positive_part(float value) { return value > 0 ? value : 0; }

#define BDD_STEP_FUNCTION __device__ __forceinline__
#include "kernels/transport/step.inc"
#undef BDD_STEP_FUNCTION

struct Step {
  float anchor_weight;
  bool last;  // Only the last step of a round keeps its PDHG values.

  __device__ Step(int steps_before, int step, int steps)
      : anchor_weight(1.0F / static_cast<float>(steps_before + step + 2)),
        last(step + 1 == steps) {}

  // Moves a variable on from its PDHG iterate, and returns the reflected one.
  __device__ __forceinline__ float move(const BlockView::Variable& variable, int at, float now,
                                        float pdhg) const {
    const float reflected = reflect(pdhg, now);
    variable.now[at] = anchored(reflected, variable.anchor[at], anchor_weight);
    if (last) variable.pdhg[at] = pdhg;
    return reflected;
  }
};

__device__ __forceinline__ void step_row(const BlockView& b, int row, const Step& step) {
  const float price = b.row_price.now[row], unmet = b.unmet.now[row];
  float served =
      step.move(b.unmet, row, unmet, pdhg_flow(unmet, b.unmet_step[row], b.unmet_cost, price));
  const int end = b.row_slice_start[row / kSliceWidth + 1];
  for (int arc = b.row_slice_start[row / kSliceWidth] + row % kSliceWidth; arc < end;
       arc += kSliceWidth) {
    const float cost = b.arc_cost[arc] + b.copy_price.now[b.arc_copy[arc]];
    const float flow = b.flow.now[arc];
    served += b.reflected_flow[arc] =
        step.move(b.flow, arc, flow, pdhg_flow(flow, b.arc_step[arc], cost, price));
  }
  step.move(b.row_price, row, price, pdhg_row_price(price, b.row_step[row], b.demand[row], served));
}

__device__ __forceinline__ void step_copy(const BlockView& b, int copy, const Step& step) {
  float used = 0;
  const int end = b.copy_slice_start[copy / kSliceWidth + 1];
  for (int entry = b.copy_slice_start[copy / kSliceWidth] + copy % kSliceWidth; entry < end;
       entry += kSliceWidth) {
    used += b.reflected_flow[b.column_arc[entry]];
  }
  const float price = b.copy_price.now[copy];
  step.move(
      b.copy_price, copy, price,
      pdhg_copy_price(price, b.copy_step[copy], used, b.share[copy], b.keep[copy], b.pull[copy]));
}

// Hands out shared memory, and fills it with all threads. shared_memory_for() counts the same.
class Stage {
 public:
  using Run = BlockRange::Run;

  __device__ __forceinline__ float* room(int count) {
    used_ += count;
    return reinterpret_cast<float*>(shared_memory) + (used_ - count);
  }

  __device__ __forceinline__ float* values(const float* all, Run run) {
    float* local = room(run.count);
    for (int k = threadIdx.x; k < run.count; k += kResidentThreads) local[k] = all[run.first + k];
    return local;
  }

  // Indices into `target`, counted anew from its start. The columns' padding lands at its end.
  __device__ __forceinline__ int* indices(const int* all, Run run, Run target) {
    int* local = reinterpret_cast<int*>(room(run.count));
    for (int k = threadIdx.x; k < run.count; k += kResidentThreads) {
      local[k] = smaller(all[run.first + k] - target.first, target.count);
    }
    return local;
  }

  __device__ __forceinline__ int* slice_starts(const int* all, Run positions, Run slots) {
    return indices(all, {positions.first / kSliceWidth, positions.count / kSliceWidth + 1}, slots);
  }

  // PDHG values go straight to global memory, once.
  __device__ __forceinline__ BlockView::Variable variable(const BlockView::Variable& all, Run run) {
    return {values(all.now, run), values(all.anchor, run), all.pdhg + run.first};
  }

 private:
  int used_ = 0;
};

__device__ __forceinline__ void write_back(const float* local, float* all, BlockRange::Run run) {
  for (int k = threadIdx.x; k < run.count; k += kResidentThreads) all[run.first + k] = local[k];
}

__global__ void __launch_bounds__(kResidentThreads, 1)
    resident_steps_kernel(BlockView all, Span<BlockRange> ranges, Span<int> blocks,
                          int steps_before, int steps) {
  const BlockRange r = ranges[blocks[blockIdx.x]];
  Stage stage;
  const BlockView b{r.rows.count / kSliceWidth,
                    r.copies.count / kSliceWidth,
                    stage.slice_starts(all.row_slice_start, r.rows, r.slots),
                    stage.slice_starts(all.copy_slice_start, r.copies, r.entries),
                    stage.indices(all.arc_copy, r.slots, r.copies),
                    stage.values(all.arc_cost, r.slots),
                    stage.values(all.arc_step, r.slots),
                    stage.variable(all.flow, r.slots),
                    stage.room(r.slots.count + 1),
                    stage.values(all.demand, r.rows),
                    stage.values(all.unmet_step, r.rows),
                    stage.values(all.row_step, r.rows),
                    stage.variable(all.unmet, r.rows),
                    stage.variable(all.row_price, r.rows),
                    all.unmet_cost,
                    stage.indices(all.column_arc, r.entries, r.slots),
                    stage.values(all.copy_step, r.copies),
                    stage.values(all.share, r.copies),
                    stage.values(all.keep, r.copies),
                    stage.values(all.pull, r.copies),
                    stage.variable(all.copy_price, r.copies)};
  if (threadIdx.x == 0) b.reflected_flow[r.slots.count] = 0;
  __syncthreads();
  for (int number = 0; number < steps; ++number) {
    const Step step(steps_before, number, steps);
    for (int k = threadIdx.x; k < r.rows.count; k += kResidentThreads) step_row(b, k, step);
    __syncthreads();
    for (int k = threadIdx.x; k < r.copies.count; k += kResidentThreads) step_copy(b, k, step);
    __syncthreads();
  }
  write_back(b.flow.now, all.flow.now, r.slots);
  write_back(b.unmet.now, all.unmet.now, r.rows);
  write_back(b.row_price.now, all.row_price.now, r.rows);
  write_back(b.copy_price.now, all.copy_price.now, r.copies);
}

template <bool kRows>
__global__ void __launch_bounds__(kThreads)
    grid_step_kernel(Span<RoundState> state, Span<BlockRange> ranges, int block, int number,
                     int steps) {
  const BlockView all = state[0].all;
  const Step step(state[0].steps_before, number, steps);
  const BlockRange::Run run = kRows ? ranges[block].rows : ranges[block].copies;
  for (int k = blockIdx.x * kThreads + threadIdx.x; k < run.count; k += gridDim.x * kThreads) {
    kRows ? step_row(all, run.first + k, step) : step_copy(all, run.first + k, step);
  }
}

std::size_t shared_memory_for(const BlockRange& r) {
  const std::size_t slice_starts = (r.rows.count + r.copies.count) / kSliceWidth + 2;
  return sizeof(float) *
         (slice_starts + std::size_t{6} * r.slots.count + 1 + std::size_t{7} * r.rows.count +
          r.entries.count + std::size_t{6} * r.copies.count);
}

}  // namespace

void prepare_step_kernels(std::size_t most_shared_memory) {
  BDD_CUDA(cudaFuncSetAttribute, resident_steps_kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
           static_cast<int>(most_shared_memory));
}

TransportSteps::TransportSteps(const Stream& main, const BlockLayout& layout)
    : main_(main), layout_(layout) {
  arena_.fit(state_, 1, false);
}

std::vector<BlockNeeds> TransportSteps::needs() const {
  std::vector<BlockNeeds> all;
  for (const BlockRange& range : layout_.ranges_on_host()) {
    all.push_back({shared_memory_for(range), larger(range.rows.count, range.copies.count)});
  }
  return all;
}

void TransportSteps::start_round(int steps_before, bool any_large) {
  steps_before_ = steps_before;
  if (!any_large) return;
  const RoundState value{layout_.view(), steps_before};
  main_.for_each(1, [value, state = state_] __device__(int) { state[0] = value; });
}

void TransportSteps::launch_resident(const Stream& stream, Span<int> blocks, std::size_t memory,
                                     int steps) const {
  stream.launch(resident_steps_kernel, {blocks.size, kResidentThreads, memory}, layout_.view(),
                layout_.ranges(), blocks, steps_before_, steps);
}

void TransportSteps::launch_grid(const Stream& stream, int block, std::size_t thread_blocks,
                                 int steps) const {
  for (int number = 0; number < steps; ++number) {
    stream.launch(grid_step_kernel<true>, {thread_blocks}, state_, layout_.ranges(), block, number,
                  steps);
    stream.launch(grid_step_kernel<false>, {thread_blocks}, state_, layout_.ranges(), block, number,
                  steps);
  }
}

}  // namespace bdd::cuda
