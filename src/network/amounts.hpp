#pragma once

#include <cmath>
#include <vector>

#include "bdd/problem.hpp"
#include "src/base/int128.hpp"

namespace bdd {

// Demands and capacities as whole multiples of a very small unit, so that flows add up exactly.
// Amounts with few decimals are taken as the decimals they spell: 0.1 + 0.2 is 0.3.
class ExactAmounts {
 public:
  explicit ExactAmounts(const TransportProblem& problem);

  // Rounds down.
  Int128 to_units(double amount) const;
  double to_double(Int128 units) const {
    return from_units_.times(nearest_double(units)) / decimal_scale_;
  }

  // Lowers every demand by 2^-bits of itself, to forgive the rounding in balanced data.
  void shave_demands(int bits);
  bool shaved() const { return shaved_; }
  // True if all amounts are small whole numbers, which carry no rounding to forgive.
  bool whole() const { return whole_; }

  std::vector<Int128> demand;
  std::vector<Int128> capacity;  // No more than can ever be used, with room to spare.
  Int128 total_demand = 0;

 private:
  // As std::ldexp, but far quicker. It takes two factors, since one could overflow.
  struct PowerOfTwo {
    explicit PowerOfTwo(int exponent = 0)
        : first(std::ldexp(1.0, exponent / 2)), second(std::ldexp(1.0, exponent - exponent / 2)) {}
    double times(double value) const { return value * first * second; }

    double first, second;
  };

  double decimal_scale_ = 1;
  PowerOfTwo to_units_, from_units_;
  bool shaved_ = false;
  bool whole_ = false;
};

}  // namespace bdd
