#include "kernels/cuda/transport/working_set.cuh"
#include "kernels/transport/step_sizes.hpp"

namespace bdd::cuda {
namespace {

// Even with the worst padding, 16 times as many slots can be counted in 32 bits.
constexpr int kMaxWorkingArcs = (1 << 27) - 1;

__device__ OldArcs old_arcs(const RowLists& lists, int row) {
  return {lists.arcs.data + lists.first_arc[row], lists.first_arc[row + 1] - lists.first_arc[row]};
}

}  // namespace

WorkingSet::WorkingSet(const Model& model, const StartFlows& start, Primitives& primitives)
    : model_(model), primitives_(primitives) {
  if (model.rows() * model.max_count > kMaxWorkingArcs / 2) {
    throw GpuFailure("the problem has too many demand sites for the GPU backend");
  }
  for (RowLists& lists : lists_) arena_.fit(lists.first_arc, model.rows() + 1, false);
  for (Span<float>* by_row : {&lists_[0].price, &lists_[0].unmet}) {
    arena_.fit(*by_row, model.rows(), false);
  }
  const Stream& stream = primitives.stream;
  if (start.first_arc.empty()) {
    stream.fill_bytes(lists_[0].first_arc, 0);
    stream.fill_bytes(lists_[0].unmet, 0);
  } else {
    stream.upload(arena_, lists_[0].first_arc, start.first_arc);
    stream.upload(arena_, lists_[0].arcs, start.arcs);
    stream.upload(arena_, lists_[0].unmet, start.unmet);
  }
  lists_[1].price = lists_[0].price;
  lists_[1].unmet = lists_[0].unmet;
  search_.max_count = model.max_count;
  arena_.fit(search_.limits, model.rows(), false);
  arena_.fit(search_.candidates, model.rows() * model.max_count, false);
  arena_.fit(search_.found, model.rows(), false);
  arena_.fit(row_bounds_, model.rows(), false);
  arena_.fit(block_bounds_, model.blocks(), false);
}

std::vector<double> WorkingSet::renew(Pricer& pricer, Span<double> prices, bool reset_prices) {
  const Stream& stream = primitives_.stream;
  search_.prices = prices;
  const Model model = model_;
  const Search search = search_;
  const RowLists old = lists_[current_];
  stream.for_each(model.rows(), [=] __device__(int row) {
    search.limits[row] = search_limit(old_arcs(old, row), search.max_count, prices.data);
  });
  pricer.price(search);

  RowLists& renewed = lists_[1 - current_];
  const Span<int> first_arc = renewed.first_arc;
  const Span<double> row_bounds = row_bounds_;
  stream.for_each(model.rows() + 1, [=] __device__(int row) {
    first_arc[row] = 0;
    if (static_cast<std::size_t>(row) == model.rows()) return;
    const Candidate* candidates =
        &search.candidates[static_cast<std::size_t>(row) * search.max_count];
    first_arc[row] = merge_arcs(candidates, search.found[row], old_arcs(old, row), nullptr);
    const double cheapest = cheapest_way(candidates, search.found[row], model.unmet_cost);
    row_bounds[row] = model.demand[row] * cheapest;
    if (reset_prices) old.price[row] = scaled_cost(cheapest, model.cost_unit);
  });
  primitives_.exclusive_scan(first_arc);
  primitives_.sum_segments(row_bounds, model.first_row, block_bounds_);

  fetched_bounds_.fetch(stream, block_bounds_);
  const int arcs = stream.download_last(first_arc);
  if (arcs > kMaxWorkingArcs) throw GpuFailure("the working set is too large for the GPU backend");
  arena_.fit(renewed.arcs, arcs);
  arena_.fit(renewed.row_of_arc, arcs);
  const RowLists lists = renewed;
  stream.for_each(model.rows(), [=] __device__(int row) {
    merge_arcs(&search.candidates[static_cast<std::size_t>(row) * search.max_count],
               search.found[row], old_arcs(old, row), lists.arcs.data + first_arc[row]);
    for (int arc = first_arc[row]; arc < first_arc[row + 1]; ++arc) lists.row_of_arc[arc] = row;
  });
  current_ = 1 - current_;
  return {fetched_bounds_.begin(), fetched_bounds_.end()};
}

}  // namespace bdd::cuda
