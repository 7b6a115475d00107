#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/arcs.hpp"

namespace bdd {

// Finds the costs of given pairs. It is quick if each demand site's pairs come together.
class CostLookup {
 public:
  explicit CostLookup(const ArcsView& arcs) : arcs_(arcs) {}

  // Empty if the pair is no arc.
  std::optional<double> operator()(std::uint32_t site, std::uint32_t supplier);

 private:
  double stored_cost(std::uint32_t site, std::uint32_t supplier);

  const ArcsView& arcs_;
  std::uint32_t site_ = 0;
  std::uint64_t lookups_ = 0;          // At that site.
  std::vector<std::uint32_t> places_;  // By supplier, in the last row that held it and was indexed.
};

}  // namespace bdd
