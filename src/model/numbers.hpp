// What makes a number unfit for a problem. Each check returns words that follow the number in a
// message, or null if it is fine.
#pragma once

#include <cmath>

#include "bdd/problem.hpp"

namespace bdd {

inline const char* coordinate_fault(double value) {
  if (std::isnan(value)) return "is not a number";
  if (std::isinf(value)) return "is not finite";
  return std::abs(value) > kLargestNumber ? "is larger than 1e100" : nullptr;
}

// For demands, capacities and costs.
inline const char* amount_fault(double value) {
  return value < 0 ? "is negative" : coordinate_fault(value);
}

inline const char* latitude_fault(double value) {
  return std::abs(value) > 90 ? "is outside -90 to 90" : coordinate_fault(value);
}

// Both conventions occur: -180 to 180, and 0 to 360.
inline const char* longitude_fault(double value) {
  return value < -180 || value > 360 ? "is outside -180 to 360" : coordinate_fault(value);
}

}  // namespace bdd
