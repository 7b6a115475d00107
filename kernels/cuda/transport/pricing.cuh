#pragma once

#include "kernels/cuda/transport/model.cuh"

namespace bdd::cuda {

// A search for each row's `max_count` cheapest candidates below its limit.
struct Search {
  Span<double> prices;         // By supplier.
  Span<double> limits;         // By row.
  Span<Candidate> candidates;  // `max_count` places for each row, cheapest first.
  Span<int> found;
  int max_count;
};

class Pricer {
 public:
  virtual ~Pricer() = default;
  // In the order of the stream that it was made with.
  virtual void price(const Search& search) = 0;
};

std::unique_ptr<Pricer> make_tree_pricer(const ArcsView& arcs, const Model& model,
                                         const Stream& stream);

// Uploads the table once if it takes at most `memory` bytes, and else streams it at each pricing.
std::unique_ptr<Pricer> make_table_pricer(const ShardInput& input, std::size_t memory,
                                          const Stream& stream);

}  // namespace bdd::cuda
