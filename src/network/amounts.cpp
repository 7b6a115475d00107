#include "src/network/amounts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "src/base/sum.hpp"

namespace bdd {
namespace {

// Total demand comes to about 2^90 units, which leaves room to add up 2^30 capacities.
constexpr int kTotalBits = 90;
constexpr double kExactInDouble = 0x1p50;

// The least power of ten that makes all amounts below `ample` whole, if there is a usable one.
std::optional<double> find_decimal_scale(const TransportProblem& problem, double ample) {
  double scale = 1;
  for (const Sites* sites : {&problem.demand, &problem.supply}) {
    for (const double amount : sites->amounts) {
      while (amount < ample && std::nearbyint(amount * scale) / scale != amount) {
        scale *= 10;
        if (scale > 1e22) return std::nullopt;  // No longer exact itself.
      }
    }
  }
  return scale == 1 || ample * scale <= kExactInDouble ? std::optional(scale) : std::nullopt;
}

}  // namespace

ExactAmounts::ExactAmounts(const TransportProblem& problem) {
  const double total = sum_of(problem.demand.amounts);
  const double ample = total > 0 ? std::ldexp(4.0, std::ilogb(total)) : 1;
  const std::optional<double> scale = find_decimal_scale(problem, ample);
  decimal_scale_ = scale.value_or(1);
  whole_ = scale == 1.0 && ample <= kExactInDouble;
  const int binary_shift = kTotalBits - std::ilogb(ample * decimal_scale_);
  to_units_ = PowerOfTwo(binary_shift);
  from_units_ = PowerOfTwo(-binary_shift);
  const auto convert = [&](double amount) {
    const double scaled = std::min(amount, ample) * decimal_scale_;
    const bool decimal = scale && amount < ample;
    return round_down(to_units_.times(decimal ? std::nearbyint(scaled) : scaled));
  };
  demand.resize(problem.demand.size());
  capacity.resize(problem.supply.size());
  std::transform(problem.demand.amounts.begin(), problem.demand.amounts.end(), demand.begin(),
                 convert);
  std::transform(problem.supply.amounts.begin(), problem.supply.amounts.end(), capacity.begin(),
                 convert);
  total_demand = std::accumulate(demand.begin(), demand.end(), Int128{0});
  // Amounts such as thirds are rounded. Where they should balance, a last bit too much demand
  // would be forced onto the most expensive arcs.
  if (!scale) shave_demands(50);
}

Int128 ExactAmounts::to_units(double amount) const {
  const double units = to_units_.times(amount * decimal_scale_);
  return units > 0 ? round_down(std::min(units, std::ldexp(4.0, kTotalBits))) : 0;
}

void ExactAmounts::shave_demands(int bits) {
  shaved_ = true;
  for (Int128& amount : demand) {
    total_demand -= amount >> bits;
    amount -= amount >> bits;
  }
}

}  // namespace bdd
