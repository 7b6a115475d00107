#include "kernels/cpu/pricer.hpp"

#include <algorithm>

namespace bdd::cpu {

void Pricer::set_prices(const std::vector<double>& prices) {
  if (arcs_.stored) {
    prices_ = prices;
    least_price_ = prices.empty() ? 0 : *std::min_element(prices.begin(), prices.end());
    return;
  }
  const SiteTreeView& tree = arcs_.tree;
  prices_.resize(tree.first_entry(tree.levels, 0), kInfinity);
  for (std::uint32_t entry = 0; entry < arcs_.suppliers; ++entry) {
    prices_[entry] = prices[tree.supplier_at[entry]];
  }
  for (int level = 0; level + 1 < tree.levels; ++level) {
    const std::uint32_t groups = tree.first_group[level + 1] - tree.first_group[level];
    for (std::uint32_t group = 0; group < groups; ++group) {
      const double* below = &prices_[tree.first_entry(level, group)];
      prices_[tree.first_entry(level + 1, 0) + group] = *std::min_element(below, below + kFanOut);
    }
  }
}

int Pricer::cheapest(std::uint32_t site, double limit, int quota, Offer* offers) const {
  CheapestOffers found(offers, quota, limit);
  if (arcs_.stored) {
    kernels_.price_table(arcs_, prices_.data(), least_price_, site, found);
  } else {
    kernels_.price_tree(arcs_, prices_.data(), site, found);
  }
  return found.count();
}

}  // namespace bdd::cpu
