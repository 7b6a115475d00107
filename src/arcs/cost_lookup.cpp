#include "src/arcs/cost_lookup.hpp"

#include <algorithm>
#include <utility>

namespace bdd {

std::optional<double> CostLookup::operator()(std::uint32_t site, std::uint32_t supplier) {
  const SiteTreeView& tree = arcs_.tree;
  const double cost = arcs_.stored
                          ? stored_cost(site, supplier)
                          : tree.cost(tree.demand_points[site], tree.entry_of_supplier[supplier]);
  return cost <= arcs_.radius ? std::optional(cost) : std::nullopt;
}

double CostLookup::stored_cost(std::uint32_t site, std::uint32_t supplier) {
  // Most sites have a few flows, near the front of their row. One with more gets an index.
  constexpr std::uint64_t kMaxScans = 32;
  if (std::exchange(site_, site) != site) lookups_ = 0;
  const std::uint64_t first = arcs_.table.row_starts[site];
  const std::uint64_t length = arcs_.table.row_starts[site + 1] - first;
  const std::uint32_t* row = arcs_.table.suppliers + first;
  if (++lookups_ == kMaxScans) {
    places_.resize(arcs_.suppliers);
    for (std::uint32_t place = 0; place < length; ++place) places_[row[place]] = place;
  }
  const std::uint64_t place =
      lookups_ < kMaxScans ? std::find(row, row + length, supplier) - row : places_[supplier];
  return place < length && row[place] == supplier ? arcs_.table.costs[first + place] : kInfinity;
}

}  // namespace bdd
