#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "src/base/int128.hpp"
#include "src/base/sum.hpp"

namespace bdd {

// A sum of terms that are not negative, which has the same bits in any order and grouping. Terms
// of about the same exponent are added as integers.
class OrderFreeSum {
 public:
  OrderFreeSum& operator+=(double term) {
    if (!std::isfinite(term)) {
      not_finite_ += term;
      return *this;
    }
    std::uint64_t bits = 0;
    std::memcpy(&bits, &term, sizeof bits);
    const int stored = static_cast<int>(bits >> kMantissaBits) % kExponents;
    const int exponent = std::max(stored, 1);
    const std::uint64_t mantissa = bits % kLeadingOne + (stored > 0 ? kLeadingOne : 0);
    bins_[exponent / kBinWidth] += Int128{mantissa} << exponent % kBinWidth;
    return *this;
  }
  OrderFreeSum& operator+=(const OrderFreeSum& other) {
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) bins_[bin] += other.bins_[bin];
    not_finite_ += other.not_finite_;
    return *this;
  }

  double value() const { return minus({}); }
  // What cancels does so exactly.
  double minus(const OrderFreeSum& other) const {
    Sum sum;
    sum += not_finite_ - other.not_finite_;
    for (int bin = 0; bin < kExponents / kBinWidth; ++bin) {
      for (Int128 rest = bins_[bin] - other.bins_[bin]; rest != 0;) {
        const auto leading = static_cast<double>(rest);
        sum += std::ldexp(leading, bin * kBinWidth - kBias - kMantissaBits);
        rest -= static_cast<Int128>(leading);
      }
    }
    return sum.value();
  }

 private:
  static constexpr int kMantissaBits = 52, kExponents = 2048, kBias = 1023;
  static constexpr int kBinWidth = 32;  // That leaves room for 2^42 terms.
  static constexpr std::uint64_t kLeadingOne = std::uint64_t{1} << kMantissaBits;

  std::array<Int128, kExponents / kBinWidth> bins_{};
  double not_finite_ = 0;
};

}  // namespace bdd
