#pragma once

#include "kernels/cuda/row_sums.cuh"
#include "kernels/cuda/transport/block_layout.cuh"

namespace bdd::cuda {

struct Suppliers {
  Span<float> multiplier;
  Span<double> price;    // In the problem's unit, as of the last pricing.
  Span<int> first_copy;  // In `copies`, with the total at the end.
  Span<int> copies;
};

// The border rows as a sparse matrix over the positions of the copies.
struct BorderRows {
  Span<int> supplier, first_entry;
  Span<float> step_sum, subgradient;
  Span<int> position, row;  // By entry.
  Span<float> ones;
  Span<float> excess;  // By position: the capacity that the copy claims beyond its share.
};

// The suppliers' multipliers. They stay in device memory.
class Border {
 public:
  Border(const Model& model, const std::vector<double>& start_prices, Primitives& primitives);

  // Sets the prices from the PDHG iterate. Returns the value of all capacity at them.
  double collect_prices(const BlockLayout& layout, bool first);
  // Starts the copies of a new layout. Returns the number of border rows.
  int share_out(const BlockLayout& layout);
  // The two halves of the exchange.
  void add_terms(const BlockLayout& layout) const;
  void apply_sums(const BlockLayout& layout) const;
  void set_fixed(const std::vector<double>& prices);
  std::vector<double> use(const BlockLayout& layout);
  Span<double> prices() const { return suppliers_.price; }

  // The parts of `share_out`, in order.
  void group_copies(const BlockLayout& layout);
  void start_copies(const BlockLayout& layout);
  void build_matrix(const BlockLayout& layout);

 private:
  void bind_exchange();

  const Model model_;
  Primitives& primitives_;
  const Stream& stream_;
  Arena arena_;
  Suppliers suppliers_;
  BorderRows rows_;
  RowSums row_sums_;
  Span<std::uint64_t> keys_;
  Span<int> entries_before_, rows_before_, is_border_, value_starts_;
  Span<double> values_, value_sums_, given_prices_;
  Span<float> ones_, use_;
};

}  // namespace bdd::cuda
