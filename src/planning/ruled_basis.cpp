#include "src/planning/ruled_basis.hpp"

namespace bdd::planning {

RuledBasis::RuledBasis(const RuledProblem& ruled, const WarmStart& start, const NetworkCosts& costs)
    : ruled_(ruled),
      costs_(costs),
      simplex_(make_basis(guess_tree(ruled, start, costs, map_)), costs.unmet,
               costs.travel_is_free ? costs.unmet : ruled.typical_cost, ruled.threads,
               ruled.tuning.simplex),
      max_counts_(map_.sites.size(), ruled.tuning.candidates) {}

Prices RuledBasis::prices() const {
  Prices prices;
  for (const Network::Node node : map_.suppliers)
    prices.suppliers.push_back(simplex_.price_of(node));
  for (std::size_t k = 0; k < map_.ports.size(); ++k) {
    const double supplier = prices.suppliers[ruled_.problem.rules.group_limits[k].supplier];
    prices.group_limits.push_back(std::max(0.0, simplex_.price_of(map_.ports[k]) - supplier));
  }
  return prices;
}

double RuledBasis::site_price(std::uint32_t site, const Prices& prices) const {
  const auto& [node, supplier, cost] = map_.sites[site];
  return node != Network::kRoot ? simplex_.price_of(node)
                                : cost + prices.of(ruled_.index, site, supplier);
}

void RuledBasis::wake(std::uint32_t site) {
  auto& [node, supplier, cost] = map_.sites[site];
  if (node != Network::kRoot) return;
  const auto arc = static_cast<std::uint32_t>(simplex_.arcs());
  map_.ways.push_back({arc, site, supplier, cost});
  node = simplex_.add_sink(map_.source_of(ruled_.index, site, supplier), cost,
                           ruled_.amounts.demand[site]);
  map_.unmet_arcs.push_back(arc + 1);
  simplex_.add_arc({Network::kRoot, node}, 0);
}

bool RuledBasis::offer(std::uint32_t site, const Candidate& candidate) {
  wake(site);
  const auto arc = static_cast<std::uint32_t>(simplex_.arcs());
  const Network::Ends ends{map_.source_of(ruled_.index, site, candidate.supplier),
                           map_.sites[site].node};
  if (!simplex_.add_if_improving(ends, costs_.travel_is_free ? 0 : candidate.cost,
                                 ruled_.pair_limit(site, candidate.supplier)))
    return false;
  map_.ways.push_back({arc, site, candidate.supplier, candidate.cost});
  if (const auto limit = ruled_.index.pairs.find(site, candidate.supplier);
      limit != RuleIndex::kNone)
    map_.has_limited_pair[limit] = true;
  return true;
}

std::size_t RuledBasis::add_improving_arcs() {
  struct Findings {
    std::vector<std::pair<std::uint32_t, Candidate>> offers;
    std::vector<std::uint32_t> overpaying;  // Resting sites that would do better unserved.
  };
  const Prices now = prices();
  // Forbidden pairs, and full ones, look cheap but cannot enter.
  const auto is_shut = [&](std::uint32_t limit) {
    return limit != RuleIndex::kNone &&
           (ruled_.pair_limits[limit] == 0 || map_.has_limited_pair[limit]);
  };
  const auto ask = [&](std::uint32_t site) {
    int count = max_counts_[site];
    for (const auto& pair : ruled_.index.pairs.of(site)) count += is_shut(pair.position) ? 1 : 0;
    return cpu::Pricer::Query{site, count,
                              ruled_.amounts.demand[site] > 0 ? site_price(site, now) : -kInfinity};
  };
  const auto take = [&](Findings& findings, std::uint32_t site, const Candidate* candidates,
                        int found) {
    if (ruled_.amounts.demand[site] == 0) return;
    if (map_.sites[site].node == Network::kRoot && site_price(site, now) > costs_.unmet)
      findings.overpaying.push_back(site);
    Int128 offered = 0;
    int count = 0;
    for (const Candidate* each = candidates; each != candidates + found; ++each) {
      if (is_shut(ruled_.index.pairs.find(site, each->supplier))) continue;
      findings.offers.emplace_back(site, *each);
      offered += std::min(ruled_.amounts.capacity[each->supplier],
                          ruled_.pair_limit(site, each->supplier));
      ++count;
    }
    // A site that needs very many suppliers would otherwise need very many passes.
    if (int& most = max_counts_[site]; count >= most && offered < 2 * ruled_.amounts.demand[site])
      most = std::min(2 * most, ruled_.tuning.max_candidates);
  };
  std::size_t entered = 0;
  for (const Findings& findings : price_groups<Findings>(ruled_, now, ask, take)) {
    for (const std::uint32_t site : findings.overpaying) wake(site);
    entered += findings.overpaying.size();
    for (const auto& [site, candidate] : findings.offers) entered += offer(site, candidate) ? 1 : 0;
  }
  return entered;
}

RuledBasis::Totals RuledBasis::totals() const {
  const std::vector<Int128> by_arc = simplex_.flows();
  Totals totals;
  for (const std::uint32_t arc : map_.unmet_arcs) totals.unmet += by_arc[arc];
  for (const std::uint32_t arc : map_.fined_arcs) totals.fined += by_arc[arc];
  return totals;
}

std::vector<ExactFlow> RuledBasis::flows() const {
  std::vector<ExactFlow> flows;
  for (std::uint32_t site = 0; site < map_.sites.size(); ++site) {
    const auto& [node, supplier, cost] = map_.sites[site];
    if (node == Network::kRoot && ruled_.amounts.demand[site] > 0)
      flows.push_back({site, supplier, cost, ruled_.amounts.demand[site]});
  }
  const std::vector<Int128> by_arc = simplex_.flows();
  for (const auto& [arc, site, supplier, cost] : map_.ways) {
    if (by_arc[arc] > 0) flows.push_back({site, supplier, cost, by_arc[arc]});
  }
  return flows;
}

}  // namespace bdd::planning
