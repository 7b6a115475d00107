#pragma once

#include <vector>

namespace bdd {

// A sum that carries its rounding error along, so that its accuracy does not depend on its length.
class Sum {
 public:
  Sum& operator+=(double term) {
    const double total = high_ + term;
    const double absorbed = total - high_;
    low_ += (high_ - (total - absorbed)) + (term - absorbed);
    high_ = total;
    return *this;
  }
  Sum& operator+=(const Sum& other) {
    low_ += other.low_;
    return *this += other.high_;
  }

  // An infinite term leaves NaN in the error.
  double value() const { return low_ == low_ ? high_ + low_ : high_; }

 private:
  double high_ = 0;
  double low_ = 0;
};

inline double sum_of(const std::vector<double>& terms) {
  Sum sum;
  for (const double term : terms) sum += term;
  return sum.value();
}

}  // namespace bdd
