#pragma once

#include <cstdint>
#include <vector>

#include "bdd/result.hpp"
#include "src/network/amounts.hpp"

namespace bdd {

struct ExactFlow {
  std::uint32_t site;
  std::uint32_t supplier;
  double cost;
  Int128 units;
};

// Flows within every demand and capacity, and the demand that they leave.
struct Plan {
  std::vector<Flow> flows;  // By site, then supplier.
  std::vector<double> unmet;
};

// A pair may occur more than once among `flows`.
Plan make_plan(const std::vector<ExactFlow>& flows, const ExactAmounts& amounts, int threads = 1);

}  // namespace bdd
