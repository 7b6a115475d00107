#include <algorithm>
#include <numeric>

#include "kernels/cuda/transport/border.cuh"
#include "kernels/transport/step_sizes.hpp"

namespace bdd::cuda {

Border::Border(const Model& model, const std::vector<double>& start_prices, Peers* peers,
               Primitives& primitives)
    : model_(model),
      primitives_(primitives),
      stream_(primitives.stream),
      row_sums_(stream_),
      peers_(peers),
      peer_sums_(stream_) {
  constexpr std::size_t kSummedAtOnce = 4096;
  const std::size_t count = model.suppliers();
  std::vector<float> multipliers(count);
  for (std::size_t j = 0; j < count; ++j) {
    multipliers[j] = scaled_cost(start_prices[j], model.cost_unit);
  }
  std::vector<int> starts(divide_up(count, kSummedAtOnce) + 1);
  for (std::size_t k = 0; k < starts.size(); ++k) {
    starts[k] = static_cast<int>(std::min(k * kSummedAtOnce, count));
  }
  stream_.upload(arena_, suppliers_.multiplier, multipliers);
  stream_.upload(arena_, value_starts_, starts);
  arena_.fit(suppliers_.price, count, false);
  arena_.fit(values_, count, false);
  arena_.fit(value_sums_, starts.size() - 1, false);
  arena_.fit(suppliers_.first_copy, count + 1, false);
  arena_.fit(suppliers_.step_sum, count, false);
  arena_.fit(suppliers_.sum, count, false);
  arena_.fit(rows_, 1, false);
  stream_.fill_bytes(suppliers_.sum, 0);
}

void Border::collect_prices(const BlockLayout& layout, bool first) {
  const Model model = model_;
  const Suppliers s = suppliers_;
  const Positions positions = layout.copy_positions();
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  const Span<double> values = values_;
  stream_.for_each(model.suppliers(), [=] __device__(int j) {
    if (first || model.is_fixed(j) || s.step_sum[j] > 0) return;
    const int copies = s.first_copy[j + 1] - s.first_copy[j];
    if (copies == 0) s.multiplier[j] = idle_multiplier(s.multiplier[j]);
    if (copies == 1) s.multiplier[j] = pdhg_prices[positions.position_of[s.first_copy[j]]];
  });
  if (peers_ != nullptr && !first) {
    std::vector<float> multipliers = stream_.download(s.multiplier);
    peers_->agree(multipliers);
    stream_.upload(arena_, suppliers_.multiplier, multipliers);
  }
  stream_.for_each(model.suppliers(), [=] __device__(int j) {
    const double price = s.multiplier[j] * model.cost_unit;
    s.price[j] = model.capacity[j] > 0 ? price : kInfinity;
    values[j] = model.capacity[j] * price;
  });
  primitives_.sum_segments(values, value_starts_, value_sums_);
  fetched_values_.fetch(stream_, value_sums_);
  fetched_prices_.fetch(stream_, s.price);
}

double Border::capacity_value() const {
  return std::accumulate(fetched_values_.begin(), fetched_values_.end(), 0.0);
}

void Border::group_copies(const BlockLayout& layout) {
  const Model model = model_;
  const Span<std::uint32_t> supplier_of = layout.copies().supplier;
  const Span<int> first_copy = suppliers_.first_copy, rows = rows_;
  stream_.fill_bytes(rows, 0);
  stream_.for_each(first_copy.size, [=] __device__(int j) {
    const auto copies = static_cast<int>(supplier_of.size);
    const auto supplier = static_cast<std::uint32_t>(j);
    const int second = (first_copy[j] = count_below(supplier_of, copies, supplier)) + 1;
    if (second < copies && supplier_of[second] == supplier && !model.is_fixed(j))
      atomicAdd(&rows[0], 1);
  });
  fetched_rows_.fetch(stream_, rows);
}

void Border::add_up_copies(const Copies& copies) {
  const Suppliers s = suppliers_;
  stream_.for_each(s.sum.size, [=] __device__(int j) {
    const int first = s.first_copy[j], end = s.first_copy[j + 1];
    float step_sum = 0, use = 0;
    for (int copy = first; copy < end; ++copy) {
      step_sum += copies.step_sum[copy];
      use += copies.use[copy];
    }
    s.step_sum[j] = end - first > 1 ? step_sum : 0;
    s.sum[j] = use;
  });
  if (peers_ == nullptr) return;
  peer_sums_.bind(peers_, peers_->link(stream_.download(copies.supplier), s.sum.size));
  peer_sums_.run(copies.step_sum, s.step_sum);
  peer_sums_.run(copies.use, s.sum);
}

void Border::start_copies(const BlockLayout& layout) {
  add_up_copies(layout.copies());
  const Model model = model_;
  const Suppliers s = suppliers_;
  const Copies copies = layout.copies();
  const Span<int> position_of = layout.copy_positions().position_of;
  const Constants c = layout.constants();
  const BlockView::Variable price = layout.view().copy_price;
  arena_.fit(ones_, position_of.size);
  arena_.fit(terms_, layout.copy_positions().item_at.size);
  stream_.fill_bytes(terms_, 0);
  const Span<float> ones = ones_;
  stream_.for_each(model.suppliers(), [=] __device__(int j) {
    if (model.is_fixed(j)) s.step_sum[j] = 0;
    const float step_sum = s.step_sum[j], use = s.sum[j];
    const bool border = step_sum > 0;
    for (int copy = s.first_copy[j]; copy < s.first_copy[j + 1]; ++copy) {
      const int position = position_of[copy];
      const float capacity = scaled_amount(model.capacity[j], model.amount_unit);
      c.share[position] =
          border ? restart_share(copies.use[copy], copies.step_sum[copy] / step_sum, capacity, use)
                 : capacity;
      c.keep[position] = copy_keep(model.is_fixed(j), border);
      c.pull[position] = (1 - c.keep[position]) * s.multiplier[j];
      price.now[position] = price.anchor[position] = price.pdhg[position] = s.multiplier[j];
      ones[copy] = 1;
    }
  });
  if (ones.size > 0) row_sums_.bind(s.first_copy, position_of, ones, terms_, s.sum);
}

void Border::set_fixed(const std::vector<double>& prices) {
  stream_.upload(arena_, given_prices_, prices);
  const Model model = model_;
  const Span<double> given = given_prices_;
  const Span<float> multiplier = suppliers_.multiplier;
  stream_.for_each(model.suppliers(), [=] __device__(int j) {
    if (model.is_fixed(j)) multiplier[j] = scaled_cost(given[j], model.cost_unit);
  });
}

std::vector<double> Border::use(const BlockLayout& layout) {
  std::vector<double> use(model_.suppliers(), 0);
  if (ones_.size == 0) return use;
  const Span<float> terms = terms_, used = layout.copies().use;
  const Span<int> position_of = layout.copy_positions().position_of;
  stream_.for_each(used.size, [=] __device__(int copy) { terms[position_of[copy]] = used[copy]; });
  row_sums_.run();
  peer_sums_.run(used, suppliers_.sum);
  const std::vector<float> scaled = stream_.download(suppliers_.sum);
  for (std::size_t j = 0; j < use.size(); ++j) use[j] = scaled[j] * model_.amount_unit;
  return use;
}

// The shares add up to the capacity, so the copies' claims beyond them add up to the row's use
// less its capacity: the subgradient.
void Border::add_terms(const BlockLayout& layout) {
  if (rows() == 0 && !peer_sums_.any()) return;
  const Suppliers s = suppliers_;
  const Span<float> terms = terms_, steps = layout.constants().copy_step;
  const Span<int> position_of = layout.copy_positions().position_of;
  const Span<std::uint32_t> supplier_of = layout.copies().supplier;
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  stream_.for_each(position_of.size, [=] __device__(int copy) {
    const int position = position_of[copy];
    const std::uint32_t j = supplier_of[copy];
    if (s.step_sum[j] > 0)
      terms[position] = exchanged_share(0, pdhg_prices[position], s.multiplier[j], steps[position]);
  });
  row_sums_.run();
  peer_sums_.run(terms, s.sum, position_of);
}

// The step along the subgradient lands on the copies' weighted mean price.
void Border::apply_sums(const BlockLayout& layout) const {
  if (rows() == 0 && !peer_sums_.any()) return;
  const Suppliers s = suppliers_;
  const Constants c = layout.constants();
  const Span<int> position_of = layout.copy_positions().position_of;
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  stream_.for_each(s.sum.size, [=] __device__(int j) {
    if (!(s.step_sum[j] > 0)) return;
    float& shared = s.multiplier[j];
    shared = larger(0.0F, shared + price_step(s.step_sum[j]) * kBorderFreedom * s.sum[j]);
    for (int copy = s.first_copy[j]; copy < s.first_copy[j + 1]; ++copy) {
      const int position = position_of[copy];
      c.share[position] =
          exchanged_share(c.share[position], pdhg_prices[position], shared, c.copy_step[position]);
      c.pull[position] = border_pull(shared);
    }
  });
}

}  // namespace bdd::cuda
