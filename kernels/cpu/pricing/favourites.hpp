#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/arcs.hpp"

namespace bdd::cpu {

// Each site's cheapest arcs at some prices. At other prices, no arc has gained more than the
// largest fall, so these few answer any search whose limit stays below the last of them.
struct Favourites {
  static constexpr int kTiers = 3, kInATier = 4;

  // One cache line. Places that are not needed have an infinite cost.
  struct alignas(64) Tier {
    double costs[kInATier] = {kInfinity, kInfinity, kInfinity, kInfinity};
    std::uint32_t suppliers[kInATier] = {};
    double next_value = kInfinity;

    // The least that any later arc can cost now, whatever the rounding.
    double floor(double fall) const { return next_value * (1 - 1e-12) - fall * (1 + 1e-12); }
  };

  bool suffice(std::size_t site, double limit, double fall) const {
    return limit <= tiers[0][site].floor(fall) || limit <= tiers[kTiers - 1][site].floor(fall);
  }

  void search(std::size_t site, const double* new_prices, double fall,
              CheapestCandidates& found) const {
    for (const std::vector<Tier>& by_site : tiers) {
      const Tier& tier = by_site[site];
      double values[kInATier], least = kInfinity;
      for (int k = 0; k < kInATier; ++k)
        least = std::min(least, values[k] = tier.costs[k] + new_prices[tier.suppliers[k]]);
      for (int k = 0; least < found.limit() && k < kInATier; ++k)
        found.consider({values[k], tier.costs[k], tier.suppliers[k]});
      if (found.limit() <= tier.floor(fall)) return;
    }
  }

  double largest_fall(const std::vector<double>& new_prices) const {
    double fall = 0;
    for (std::size_t j = 0; j < prices.size(); ++j)
      fall = std::max(fall, prices[j] - new_prices[j]);
    return fall;
  }

  std::vector<double> prices;  // All finite.
  std::array<std::vector<Tier>, kTiers> tiers;
};

}  // namespace bdd::cpu
