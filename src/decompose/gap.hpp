#pragma once

#include <algorithm>
#include <cmath>

namespace bdd {

// The most by which a row of a plan may be off, and an exact optimum's gap, both relative.
constexpr double kTolerance = 1e-9;
// A product that underflows is off by up to 2^-1074, and a sum may have 2^32 of them.
constexpr double kUnderflow = 0x1p-1042;

inline double relative_gap(double objective, double bound) {
  return objective > bound + kUnderflow
             ? (objective - bound) / std::max(std::abs(objective), std::abs(bound))
             : 0;
}

}  // namespace bdd
