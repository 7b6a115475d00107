#include <numeric>

#include "kernels/cuda/transport/block_layout.cuh"
#include "kernels/transport/step_sizes.hpp"

namespace bdd::cuda {
namespace {

__device__ void restart(const BlockView::Variable& variable, int at, float value) {
  variable.now[at] = variable.anchor[at] = variable.pdhg[at] = value;
}

__device__ double movement(const BlockView::Variable& variable, const float* steps, int at) {
  return squared_movement(variable.pdhg[at], variable.anchor[at], steps[at]);
}

// A thread block to a block.
__global__ void __launch_bounds__(kThreads, 1)
    measure_kernel(BlockView all, Span<BlockRange> ranges, Span<BlockMeasures> measures) {
  const BlockRange range = ranges[blockIdx.x];
  BlockMeasures sum;
  for (int k = threadIdx.x; k < range.slots.count; k += kThreads) {
    const int slot = range.slots.first + k;
    const float flow = all.flow.pdhg[slot];
    sum.primal_movement += movement(all.flow, all.arc_step, slot);
    sum.flow_arcs += flow > 0 ? 1 : 0;
    sum.changed_arcs += (flow > 0) != (all.flow.anchor[slot] > 0) ? 1 : 0;
    sum.cost += flow * all.arc_cost[slot];
  }
  for (int k = threadIdx.x; k < range.rows.count; k += kThreads) {
    const int position = range.rows.first + k;
    sum.primal_movement += movement(all.unmet, all.unmet_step, position);
    sum.dual_movement += movement(all.row_price, all.row_step, position);
    sum.cost += all.unmet.pdhg[position] * all.unmet_cost;
  }
  for (int k = threadIdx.x; k < range.copies.count; k += kThreads) {
    sum.dual_movement += movement(all.copy_price, all.copy_step, range.copies.first + k);
  }
  sum.primal_movement = sum_over_threads(sum.primal_movement);
  sum.dual_movement = sum_over_threads(sum.dual_movement);
  sum.flow_arcs = sum_over_threads(sum.flow_arcs);
  sum.changed_arcs = sum_over_threads(sum.changed_arcs);
  sum.cost = sum_over_threads(sum.cost);
  if (threadIdx.x == 0) measures[blockIdx.x] = sum;
}

__device__ void find_runs(const Positions& positions, int block, BlockRange::Run& items,
                          BlockRange::Run& slots) {
  const int first = positions.first_position[block], end = positions.first_position[block + 1];
  const int first_slot = positions.slice_start[first / kSliceWidth];
  items = {first, end - first};
  slots = {first_slot, positions.slice_start[end / kSliceWidth] - first_slot};
}

}  // namespace

BlockLayout::BlockLayout(const Model& model, const BlockList& blocks, Primitives& primitives)
    : model_(model), primitives_(primitives), stream_(primitives.stream), slicing_(primitives) {
  for (std::size_t b = 0; b < blocks.count(); ++b)
    rows_in_block_.push_back(static_cast<int>(blocks.starts[b + 1] - blocks.starts[b]));
  arena_.fit(copies_in_block_, model.blocks(), false);
  arena_.fit(primal_weights_, model.blocks(), false);
  arena_.fit(ranges_, model.blocks(), false);
  arena_.fit(measures_, model.blocks(), false);
}

void BlockLayout::plan(const RowLists& lists) {
  const std::vector<int> copies_in_block = find_copies(lists);
  slicing_.cut({lists.first_arc, model_.block, rows_in_block_},
               {copies_.first_arc, copies_.block, copies_in_block});
  find_ranges();
  fetched_ranges_.fetch(stream_, ranges_);
}

void BlockLayout::fill(const RowLists& lists, const std::vector<double>& primal_weights) {
  sent_weights_.send(stream_, primal_weights, primal_weights_);
  const BlockRange& last = fetched_ranges_.last();
  const int slots = last.slots.first + last.slots.count;
  fit_arrays(slots, last.entries.first + last.entries.count);
  fill_rows(lists);
  fill_copies(lists, slots);
}

// A copy is a run of arcs with the same supplier and block. The arcs come in the order of the
// blocks, so a stable sort by supplier finds them.
std::vector<int> BlockLayout::find_copies(const RowLists& lists) {
  const auto arcs = static_cast<int>(lists.arcs.size);
  arena_.fit(keys_, arcs);
  arena_.fit(copies_.arcs, arcs);
  arena_.fit(copy_of_arc_, arcs);
  arena_.fit(copies_before_, arcs + 1);
  const Span<std::uint32_t> keys = keys_;
  const Span<int> order = copies_.arcs, before = copies_before_, copy_of_arc = copy_of_arc_,
                  in_block = copies_in_block_, block_of_row = model_.block;
  stream_.fill_bytes(in_block, 0);
  stream_.for_each(arcs, [=] __device__(int arc) {
    keys[arc] = lists.arcs[arc].supplier;
    order[arc] = arc;
  });
  primitives_.sort_by_key(keys, order);
  stream_.for_each(arcs + 1, [=] __device__(int rank) {
    before[rank] = 0;
    if (rank == arcs) return;
    const int block = block_of_row[lists.row_of_arc[order[rank]]];
    if (rank > 0 && keys[rank] == keys[rank - 1] &&
        block == block_of_row[lists.row_of_arc[order[rank - 1]]])
      return;
    before[rank] = 1;
    atomicAdd(&in_block[block], 1);
  });
  primitives_.exclusive_scan(before);
  fetched_counts_.fetch(stream_, in_block);
  stream_.finish();

  const int count = std::accumulate(fetched_counts_.begin(), fetched_counts_.end(), 0);
  arena_.fit(copies_.first_arc, count + 1);
  arena_.fit(copies_.block, count);
  arena_.fit(copies_.supplier, count);
  arena_.fit(copies_.step_sum, count);
  arena_.fit(copies_.use, count);
  const Copies copies = copies_;
  stream_.for_each(arcs + 1, [=] __device__(int rank) {
    if (rank == arcs) {
      copies.first_arc[count] = rank;
      return;
    }
    const int copy = copy_of_arc[order[rank]] = before[rank + 1] - 1;
    if (before[rank] != copy) return;
    copies.first_arc[copy] = rank;
    copies.block[copy] = block_of_row[lists.row_of_arc[order[rank]]];
    copies.supplier[copy] = keys[rank];
  });
  return {fetched_counts_.begin(), fetched_counts_.end()};
}

void BlockLayout::fit_arrays(int slots, int entries) {
  const std::size_t rows = slicing_.rows().item_at.size, copies = copy_positions().item_at.size;
  const auto fit = [&](auto& span, auto*& pointer, std::size_t count) {
    arena_.fit(span, count);
    pointer = span.data;
  };
  const auto fit_variable = [&](BlockView::Variable& variable, std::size_t count) {
    for (float** part : {&variable.now, &variable.anchor, &variable.pdhg}) arena_.fit(*part, count);
  };
  Constants& c = constants_;
  BlockView& v = view_;
  fit(c.arc_copy, v.arc_copy, slots);
  fit(c.arc_cost, v.arc_cost, slots);
  fit(c.arc_step, v.arc_step, slots);
  fit(c.demand, v.demand, rows);
  fit(c.unmet_step, v.unmet_step, rows);
  fit(c.row_step, v.row_step, rows);
  fit(c.column_arc, v.column_arc, entries);
  fit(c.copy_step, v.copy_step, copies);
  fit(c.share, v.share, copies);
  fit(c.keep, v.keep, copies);
  fit(c.pull, v.pull, copies);
  fit_variable(v.flow, slots);
  fit_variable(v.unmet, rows);
  fit_variable(v.row_price, rows);
  fit_variable(v.copy_price, copies);
  arena_.fit(v.reflected_flow, slots + 1);
  stream_.fill_bytes(Span<float>{v.reflected_flow + slots, 1}, 0);
  arena_.fit(slot_of_arc_, copy_of_arc_.size);
  v.row_slices = static_cast<int>(rows / kSliceWidth);
  v.copy_slices = static_cast<int>(copies / kSliceWidth);
  v.row_slice_start = slicing_.rows().slice_start.data;
  v.copy_slice_start = copy_positions().slice_start.data;
  v.unmet_cost = scaled_cost(model_.unmet_cost, model_.cost_unit);
}

void BlockLayout::fill_rows(const RowLists& lists) {
  const Model model = model_;
  const Positions rows = slicing_.rows(), copy_positions = slicing_.copies();
  const Constants c = constants_;
  const BlockView v = view_;
  const Span<int> copy_of_arc = copy_of_arc_, slot_of_arc = slot_of_arc_;
  const Span<double> weights = primal_weights_;
  stream_.for_each(rows.item_at.size, [=] __device__(int position) {
    const int row = rows.item_at[position];
    const bool real = row >= 0;
    const int block = model.block[rows.item_at[position - position % kSliceWidth]];
    const auto weight = static_cast<float>(weights[block]);
    const float demand = real ? scaled_amount(model.demand[row], model.amount_unit) : 0;
    const float unmet = real ? lists.unmet[row] : 0;
    float step_sum = c.unmet_step[position] = arc_step(demand, demand, unmet, weight);
    int arc = real ? lists.first_arc[row] : 0;
    const int end_arc = real ? lists.first_arc[row + 1] : 0;
    for (int slot = rows.first_slot(position); slot < rows.end_slot(position);
         slot += kSliceWidth, ++arc) {
      if (arc >= end_arc) {
        c.arc_copy[slot] = copy_positions.first_position[block];
        c.arc_cost[slot] = c.arc_step[slot] = 0;
        restart(v.flow, slot, 0);
        continue;
      }
      const KeptArc kept = lists.arcs[arc];
      const float capacity = scaled_amount(model.capacity[kept.supplier], model.amount_unit);
      step_sum += c.arc_step[slot] = arc_step(demand, capacity, kept.flow, weight);
      c.arc_copy[slot] = copy_positions.position_of[copy_of_arc[arc]];
      c.arc_cost[slot] = scaled_cost(kept.cost, model.cost_unit);
      restart(v.flow, slot, kept.flow);
      slot_of_arc[arc] = slot;
    }
    c.demand[position] = demand;
    c.row_step[position] = price_step(step_sum);
    restart(v.unmet, position, unmet);
    restart(v.row_price, position, real ? lists.price[row] : 0);
  });
}

void BlockLayout::fill_copies(const RowLists& lists, int slots) {
  const Positions positions = slicing_.copies();
  const Copies copies = copies_;
  const Constants c = constants_;
  const BlockView::Variable price = view_.copy_price;
  const Span<int> slot_of_arc = slot_of_arc_;
  stream_.for_each(positions.item_at.size, [=] __device__(int position) {
    const int copy = positions.item_at[position];
    int rank = copy >= 0 ? copies.first_arc[copy] : 0;
    const int end_rank = copy >= 0 ? copies.first_arc[copy + 1] : 0;
    float step_sum = 0, use = 0;
    for (int entry = positions.first_slot(position); entry < positions.end_slot(position);
         entry += kSliceWidth) {
      c.column_arc[entry] = slots;
      if (rank == end_rank) continue;
      const int arc = copies.arcs[rank++];
      c.column_arc[entry] = slot_of_arc[arc];
      step_sum += c.arc_step[slot_of_arc[arc]];
      use += lists.arcs[arc].flow;
    }
    c.copy_step[position] = price_step(step_sum);
    c.share[position] = c.keep[position] = c.pull[position] = 0;
    restart(price, position, 0);
    if (copy < 0) return;
    copies.step_sum[copy] = step_sum;
    copies.use[copy] = use;
  });
}

void BlockLayout::find_ranges() {
  const Positions rows = slicing_.rows(), copies = slicing_.copies();
  const Span<BlockRange> ranges = ranges_;
  stream_.for_each(ranges.size, [=] __device__(int block) {
    find_runs(rows, block, ranges[block].rows, ranges[block].slots);
    find_runs(copies, block, ranges[block].copies, ranges[block].entries);
  });
}

void BlockLayout::save_pdhg_iterate(const RowLists& lists) const {
  const Positions rows = slicing_.rows();
  const BlockView v = view_;
  const Span<int> slot_of_arc = slot_of_arc_;
  stream_.for_each(rows.position_of.size, [=] __device__(int row) {
    lists.price[row] = v.row_price.pdhg[rows.position_of[row]];
    lists.unmet[row] = v.unmet.pdhg[rows.position_of[row]];
    for (int arc = lists.first_arc[row]; arc < lists.first_arc[row + 1]; ++arc) {
      lists.arcs[arc].flow = v.flow.pdhg[slot_of_arc[arc]];
    }
  });
}

std::vector<BlockMeasures> BlockLayout::measure() {
  stream_.launch(measure_kernel, {ranges_.size, kThreads, kSumMemory}, view_, ranges_, measures_);
  return stream_.download(measures_);
}

}  // namespace bdd::cuda
