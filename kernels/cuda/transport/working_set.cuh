#pragma once

#include "kernels/cuda/primitives.cuh"
#include "kernels/cuda/transport/pricing.cuh"
#include "kernels/transport/selection.hpp"

namespace bdd::cuda {

// The working arcs row by row, and the point of the last restart.
struct RowLists {
  Span<int> first_arc;  // By row, with the total at the end.
  Span<KeptArc> arcs;
  Span<int> row_of_arc;
  Span<float> price, unmet;
};

// nvcc allows device lambdas only in public functions, here and in the other classes.
class WorkingSet {
 public:
  WorkingSet(const Model& model, const StartFlows& start, Primitives& primitives);

  // Keeps the arcs with flow and adds the cheapest. Returns each block's part of the bound, after a
  // wait for the stream.
  std::vector<double> renew(Pricer& pricer, Span<double> prices, bool reset_prices);
  const RowLists& lists() const { return lists_[current_]; }

 private:
  const Model model_;
  Primitives& primitives_;
  Arena arena_;
  RowLists lists_[2];  // The old and the new take turns.
  int current_ = 0;
  Search search_{};
  Span<double> row_bounds_, block_bounds_;
  Parcel<double> fetched_bounds_;
};

}  // namespace bdd::cuda
