#pragma once

#include <cstdint>
#include <vector>

#include "kernels/arcs.hpp"
#include "kernels/cpu/simd.hpp"

namespace bdd::cpu {

// Finds a demand site's cheapest arcs by cost plus supplier price, exactly, in float64.
class Pricer {
 public:
  Pricer(const ArcsView& arcs, const SimdKernels& kernels) : arcs_(arcs), kernels_(kernels) {}

  // A supplier at an infinite price is never offered.
  void set_prices(const std::vector<double>& prices);

  // Writes up to `quota` offers below `limit`, cheapest first, and returns their number.
  // Many threads may call it at once.
  int cheapest(std::uint32_t site, double limit, int quota, Offer* offers) const;

  // Sites come in block order, which the processor cannot predict. Call it this many ahead.
  static constexpr std::size_t kLookAhead = 3;
  void prefetch(std::uint32_t site) const {
    if (!arcs_.stored) return __builtin_prefetch(arcs_.tree.demand_points + site);
    const std::uint64_t first = arcs_.table.row_starts[site];
    __builtin_prefetch(arcs_.table.suppliers + first);
    __builtin_prefetch(arcs_.table.costs + first);
  }

 private:
  ArcsView arcs_;
  const SimdKernels& kernels_;
  std::vector<double> prices_;  // By supplier for a table; by entry, the least below, for a tree.
  double least_price_ = 0;
};

}  // namespace bdd::cpu
