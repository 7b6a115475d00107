#pragma once

#include <algorithm>
#include <limits>

#include "src/base/parallel.hpp"
#include "src/planning/ruled_problem.hpp"

namespace bdd::planning {

// What a unit from a supplier costs beyond its arc: the supplier's price, which may be negative,
// and that of a group limit on top.
struct Prices {
  double of(const RuleIndex& index, std::uint32_t site, std::uint32_t supplier) const {
    const std::uint32_t limit = index.group_limit(site, supplier);
    return suppliers[supplier] + (limit == RuleIndex::kNone ? 0 : group_limits[limit]);
  }

  std::vector<double> suppliers, group_limits;
};

// Finds each site's cheapest arcs at its own group's prices, forbidden ones too. ask(site) gives a
// Pricer::Query, and take(part, site, candidates, their number) adds to the Part of a run of sites.
template <class Part, class Ask, class Take>
std::vector<Part> price_groups(const RuledProblem& ruled, const Prices& prices, const Ask& ask,
                               const Take& take) {
  // The pricer wants no negative price.
  double shift = 0;
  for (const double price : prices.suppliers) shift = std::max(shift, -price);
  std::vector<Part> parts;
  cpu::Pricer pricer(ruled.arcs.view(), ruled.kernels);
  for (std::uint32_t group = 0; group < ruled.index.groups; ++group) {
    const std::vector<std::uint32_t>& sites = ruled.sites_of_group[group];
    if (sites.empty()) continue;
    std::vector<double> own = prices.suppliers;
    for (const auto& limit : ruled.index.by_group.of(group))
      own[limit.second] += prices.group_limits[limit.position];
    std::vector<double> shifted = own;
    for (double& price : shifted) price += shift;
    pricer.set_prices(shifted);
    const std::size_t first = parts.size();
    parts.resize(first + Chunk::count(sites.size()));
    parallel_chunks(sites.size(), ruled.threads, [&](const Chunk& chunk) {
      Part part{};
      const auto ask_shifted = [&](std::size_t k) {
        constexpr double kBelowRounding = 1 - 4 * std::numeric_limits<double>::epsilon();
        cpu::Pricer::Query query = ask(sites[k]);
        query.limit = std::max(0.0, (query.limit + shift) * kBelowRounding);
        return query;
      };
      pricer.for_each_cheapest(chunk.begin, chunk.end, ask_shifted,
                               [&](std::size_t k, Candidate* candidates, int found) {
                                 for (int at = 0; at < found; ++at)
                                   candidates[at].value =
                                       candidates[at].cost + own[candidates[at].supplier];
                                 take(part, sites[k], candidates, found);
                               });
      parts[first + chunk.index] = std::move(part);
    });
  }
  return parts;
}

}  // namespace bdd::planning
