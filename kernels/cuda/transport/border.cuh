#pragma once

#include "kernels/cuda/peer_sums.cuh"
#include "kernels/cuda/row_sums.cuh"
#include "kernels/cuda/transport/block_layout.cuh"

namespace bdd::cuda {

struct Suppliers {
  Span<float> multiplier;
  Span<double> price;    // In the problem's unit, as of the last pricing.
  Span<int> first_copy;  // With the total at the end.
  Span<float> step_sum;  // Of its copies; zero unless it is on the border.
  Span<float> sum;       // What the SpMV gives.
};

// The suppliers' multipliers. They stay in device memory. The sparse matrix of the exchange has a
// row for each supplier, and a one at the position of each of its copies.
class Border {
 public:
  Border(const Model& model, const std::vector<double>& start_prices, Peers* peers,
         Primitives& primitives);

  // The parts of a restart, in order. The first sets the prices from the PDHG iterate.
  void collect_prices(const BlockLayout& layout, bool first);
  void group_copies(const BlockLayout& layout);
  // The next four need a wait for the stream first.
  void start_copies(const BlockLayout& layout);
  int rows() const { return fetched_rows_.last(); }
  double capacity_value() const;
  std::vector<double> prices_on_host() const {
    return {fetched_prices_.begin(), fetched_prices_.end()};
  }
  Span<double> prices() const { return suppliers_.price; }

  // The two halves of the exchange.
  void add_terms(const BlockLayout& layout);
  void apply_sums(const BlockLayout& layout) const;
  void set_fixed(const std::vector<double>& prices);
  std::vector<double> use(const BlockLayout& layout);

  // A part of `start_copies`. It leaves each supplier's use in `sum`.
  void add_up_copies(const Copies& copies);

 private:
  const Model model_;
  Primitives& primitives_;
  const Stream& stream_;
  Arena arena_;
  Suppliers suppliers_;
  RowSums row_sums_;
  Peers* peers_;
  PeerSums peer_sums_;
  Span<float> ones_, terms_;  // By copy, and by position.
  Span<int> rows_, value_starts_;
  Span<double> values_, value_sums_, given_prices_;
  Parcel<int> fetched_rows_;
  Parcel<double> fetched_prices_, fetched_values_;
};

}  // namespace bdd::cuda
