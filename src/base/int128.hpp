#pragma once

#include <cstdint>

namespace bdd {

__extension__ using Int128 = __int128;

// Much faster than the compiler's own conversion. `value` is in [0, 2^126).
inline Int128 round_down(double value) {
  const auto high = static_cast<std::int64_t>(value * 0x1p-63);
  const auto low = static_cast<std::int64_t>(value - static_cast<double>(high) * 0x1p63);
  return (Int128{high} << 63) + low;
}

// As the compiler's own conversion, but much faster for most amounts, whose low bits are zero.
inline double nearest_double(Int128 value) {
  constexpr int kLowBits = 28;
  const auto high = static_cast<std::int64_t>(value >> kLowBits);
  if (Int128{high} * (1 << kLowBits) != value) return static_cast<double>(value);
  return static_cast<double>(high) * (1 << kLowBits);
}

}  // namespace bdd
