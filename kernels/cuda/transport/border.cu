#include <algorithm>
#include <numeric>

#include "kernels/cuda/transport/border.cuh"
#include "kernels/transport/step_sizes.hpp"

namespace bdd::cuda {

Border::Border(const Model& model, const std::vector<double>& start_prices, Primitives& primitives)
    : model_(model), primitives_(primitives), stream_(primitives.stream), row_sums_(stream_) {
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
  for (Span<int>* span : {&suppliers_.first_copy, &entries_before_, &rows_before_, &is_border_}) {
    arena_.fit(*span, count + 1, false);
  }
}

double Border::collect_prices(const BlockLayout& layout, bool first) {
  const Model model = model_;
  const Suppliers s = suppliers_;
  const Positions positions = layout.copy_positions();
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  const Span<double> values = values_;
  stream_.for_each(model.suppliers(), [=] __device__(int j) {
    const int copies = first || model.is_fixed(j) ? -1 : s.first_copy[j + 1] - s.first_copy[j];
    if (copies == 0) s.multiplier[j] = idle_multiplier(s.multiplier[j]);
    if (copies == 1)
      s.multiplier[j] = pdhg_prices[positions.position_of[s.copies[s.first_copy[j]]]];
    const double price = s.multiplier[j] * model.cost_unit;
    s.price[j] = model.capacity[j] > 0 ? price : kInfinity;
    values[j] = model.capacity[j] * price;
  });
  primitives_.sum_segments(values, value_starts_, value_sums_);
  const std::vector<double> sums = stream_.download(value_sums_);
  return std::accumulate(sums.begin(), sums.end(), 0.0);
}

int Border::share_out(const BlockLayout& layout) {
  group_copies(layout);
  start_copies(layout);
  build_matrix(layout);
  return static_cast<int>(rows_.supplier.size);
}

void Border::group_copies(const BlockLayout& layout) {
  const Span<std::uint32_t> supplier_of = layout.copies().supplier;
  arena_.fit(keys_, supplier_of.size);
  arena_.fit(suppliers_.copies, supplier_of.size);
  const Span<std::uint64_t> keys = keys_;
  const Suppliers s = suppliers_;
  stream_.for_each(keys.size, [=] __device__(int copy) {
    keys[copy] = supplier_of[copy];
    s.copies[copy] = copy;
  });
  primitives_.sort_by_key(keys, s.copies);
  stream_.for_each(s.first_copy.size,
                   [=] __device__(int j) { s.first_copy[j] = count_below(keys, keys.size, j); });
}

void Border::start_copies(const BlockLayout& layout) {
  const Model model = model_;
  const Suppliers s = suppliers_;
  const Copies copies = layout.copies();
  const Span<int> position_of = layout.copy_positions().position_of;
  const Constants c = layout.constants();
  const BlockView::Variable price = layout.view().copy_price;
  const Span<int> entries = entries_before_, rows = rows_before_, is_border = is_border_;
  stream_.for_each(model.suppliers() + 1, [=] __device__(int j) {
    const int first = s.first_copy[j];
    const int end = static_cast<std::size_t>(j) < model.suppliers() ? s.first_copy[j + 1] : first;
    const bool border = end - first > 1 && !model.is_fixed(j);
    is_border[j] = rows[j] = border ? 1 : 0;
    entries[j] = border ? end - first : 0;
    float step_sum = 0, use = 0;
    for (int at = first; at < end; ++at) {
      step_sum += copies.step_sum[s.copies[at]];
      use += copies.use[s.copies[at]];
    }
    for (int at = first; at < end; ++at) {
      const int copy = s.copies[at], position = position_of[copy];
      const float capacity = scaled_amount(model.capacity[j], model.amount_unit);
      const float part = copies.step_sum[copy] / step_sum;
      c.share[position] = border ? restart_share(copies.use[copy], part, capacity, use) : capacity;
      c.keep[position] = copy_keep(model.is_fixed(j), border);
      c.pull[position] = (1 - c.keep[position]) * s.multiplier[j];
      price.now[position] = price.anchor[position] = price.pdhg[position] = s.multiplier[j];
    }
  });
}

void Border::build_matrix(const BlockLayout& layout) {
  primitives_.exclusive_scan(entries_before_);
  primitives_.exclusive_scan(rows_before_);
  const int entries = stream_.download_last(entries_before_);
  const int count = stream_.download_last(rows_before_);
  arena_.fit(rows_.supplier, count);
  if (count == 0) return;
  arena_.fit(rows_.first_entry, count + 1);
  for (Span<float>* span : {&rows_.step_sum, &rows_.subgradient}) arena_.fit(*span, count);
  for (Span<int>* span : {&rows_.position, &rows_.row}) arena_.fit(*span, entries);
  arena_.fit(rows_.ones, entries);
  arena_.fit(rows_.excess, layout.copy_positions().item_at.size);
  stream_.fill_bytes(rows_.excess, 0);
  stream_.fill_bytes(rows_.subgradient, 0);
  primitives_.list_set_flags(is_border_, rows_.supplier);

  const Suppliers s = suppliers_;
  const BorderRows rows = rows_;
  const Span<int> entries_before = entries_before_,
                  position_of = layout.copy_positions().position_of;
  const Span<float> step_sums = layout.copies().step_sum;
  stream_.for_each(count, [=] __device__(int row) {
    const int j = rows.supplier[row];
    int entry = rows.first_entry[row] = entries_before[j];
    float step_sum = 0;
    for (int at = s.first_copy[j]; at < s.first_copy[j + 1]; ++at, ++entry) {
      rows.position[entry] = position_of[s.copies[at]];
      rows.row[entry] = row;
      rows.ones[entry] = 1;
      step_sum += step_sums[s.copies[at]];
    }
    rows.step_sum[row] = step_sum;
    if (row + 1 == count) rows.first_entry[count] = entry;
  });
  bind_exchange();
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
  if (suppliers_.copies.size == 0) return use;
  arena_.fit(ones_, suppliers_.copies.size);
  arena_.fit(use_, use.size(), false);
  stream_.fill_bytes(use_, 0);
  const Span<float> ones = ones_;
  stream_.for_each(ones.size, [=] __device__(int copy) { ones[copy] = 1; });
  row_sums_.bind(suppliers_.first_copy, suppliers_.copies, ones, layout.copies().use, use_);
  row_sums_.run();
  const std::vector<float> scaled = stream_.download(use_);
  for (std::size_t j = 0; j < use.size(); ++j) use[j] = scaled[j] * model_.amount_unit;
  if (rows_.supplier.size > 0) bind_exchange();
  return use;
}

void Border::bind_exchange() {
  row_sums_.bind(rows_.first_entry, rows_.position, rows_.ones, rows_.excess, rows_.subgradient);
}

// The shares add up to the capacity, so the copies' claims beyond them add up to the row's use
// less its capacity: the subgradient.
void Border::add_terms(const BlockLayout& layout) const {
  if (rows_.supplier.size == 0) return;
  const BorderRows rows = rows_;
  const Span<float> multiplier = suppliers_.multiplier;
  const Constants c = layout.constants();
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  stream_.for_each(rows.position.size, [=] __device__(int entry) {
    const int position = rows.position[entry];
    const float shared = multiplier[rows.supplier[rows.row[entry]]];
    rows.excess[position] =
        exchanged_share(0, pdhg_prices[position], shared, c.copy_step[position]);
  });
  row_sums_.run();
}

// The step along the subgradient lands on the copies' weighted mean price.
void Border::apply_sums(const BlockLayout& layout) const {
  if (rows_.supplier.size == 0) return;
  const BorderRows rows = rows_;
  const Span<float> multiplier = suppliers_.multiplier;
  const Constants c = layout.constants();
  const float* pdhg_prices = layout.view().copy_price.pdhg;
  stream_.for_each(rows.supplier.size, [=] __device__(int row) {
    float& shared = multiplier[rows.supplier[row]];
    const float step = price_step(rows.step_sum[row]) * kBorderFreedom;
    shared = larger(0.0F, shared + step * rows.subgradient[row]);
    for (int entry = rows.first_entry[row]; entry < rows.first_entry[row + 1]; ++entry) {
      const int position = rows.position[entry];
      c.share[position] =
          exchanged_share(c.share[position], pdhg_prices[position], shared, c.copy_step[position]);
      c.pull[position] = border_pull(shared);
    }
  });
}

}  // namespace bdd::cuda
