#include "src/planning/ruled_network.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/network/tree_choice.hpp"

namespace bdd::planning {
namespace {

using Node = Network::Node;
constexpr Int128 kNoLimit = SpanningTree::kUnlimited;

class NetworkBuilder {
 public:
  NetworkBuilder(const RuledProblem& ruled, const WarmStart& start, const NetworkCosts& costs,
                 NetworkMap& map)
      : ruled_(ruled),
        amounts_(ruled.amounts),
        costs_(costs),
        map_(map),
        prices_{start.prices, std::vector<double>(ruled.group_limits.size(), 0)},
        loads_(amounts_.capacity.size(), 0),
        port_loads_(ruled.group_limits.size(), 0) {
    prices_.suppliers.resize(loads_.size(), 0);
    for (double& price : prices_.suppliers)
      price = std::isnan(price) ? 0 : std::clamp(price, -costs.fine, costs.unmet);
    map.sites.resize(amounts_.demand.size());
    map.suppliers.resize(loads_.size(), Network::kRoot);
    map.ports.resize(port_loads_.size(), Network::kRoot);
    map.has_limited_pair.resize(ruled.pair_limits.size(), false);
    add_node(0);
    take_flows(start);
    for (std::size_t k = 0; k < port_loads_.size(); ++k) {
      if (k < start.group_prices.size() && start.group_prices[k] >= 0) {
        prices_.group_limits[k] = std::min(start.group_prices[k], costs.fine);
      } else if (port_loads_[k] >= ruled.problem.rules.group_limits[k].limit) {
        prices_.group_limits[k] = std::min(costs.fine, ruled.typical_cost);
      }
    }
  }

  TreeGuess build() && {
    for (const std::vector<Choice>& part : list_choices()) {
      for (auto first = part.begin(), last = first; first != part.end(); first = last) {
        while (last != part.end() && last->site == first->site) ++last;
        add_site(first->site, &*first, &*first + (last - first - 1));
      }
    }
    for (std::uint32_t j = 0; j < loads_.size(); ++j) add_supplier_arcs(j);
    add_budget();
    guess_.tree_arcs = choose_tree_arcs(guess_.network, guess_.surplus.size(), ranks_);
    return std::move(guess_);
  }

 private:
  struct Choice {
    std::uint32_t site, supplier;
    double cost, flow;
  };

  void take_flows(const WarmStart& start) {
    const auto lookup = ruled_.arcs.cost_lookup();
    std::vector<RuleIndex::Lookup::Entry> entries;
    for (const auto& [site, supplier, amount] : start.flows) {
      if (site >= map_.sites.size() || supplier >= loads_.size() || !(amount > 0)) continue;
      const double flow = std::min(
          {amount, ruled_.problem.demand.amounts[site], ruled_.index.pair_limit(site, supplier)});
      const std::optional<double> cost = lookup->find(site, supplier);
      if (!cost || flow == 0) continue;
      entries.push_back({site, supplier, static_cast<std::uint32_t>(given_.size())});
      given_.push_back({site, supplier, *cost, flow});
      loads_[supplier] += flow;
      if (const auto limit = ruled_.index.group_limit(site, supplier); limit != RuleIndex::kNone)
        port_loads_[limit] += flow;
    }
    given_by_site_ = {map_.sites.size(), std::move(entries)};
  }

  // Each site's given flows, then its cheapest other arcs, and last an entry that only ends them.
  std::vector<std::vector<Choice>> list_choices() const {
    const auto ask = [&](std::uint32_t site) {
      double limit = 0;
      for (const auto& entry : given_by_site_.of(site))
        limit = std::max(limit, value_of(given_[entry.position]));
      const double lead = ruled_.tuning.resting_lead * ruled_.typical_cost;
      return cpu::Pricer::Query{site, ruled_.tuning.candidates,
                                limit > 0 ? limit + lead : kInfinity};
    };
    const auto take = [&](std::vector<Choice>& part, std::uint32_t site,
                          const Candidate* candidates, int found) {
      if (amounts_.demand[site] == 0) return;
      std::uint32_t last = RuleIndex::kNone;
      for (const auto& entry : given_by_site_.of(site)) {
        if (std::exchange(last, entry.second) != entry.second)
          part.push_back(given_[entry.position]);
      }
      for (const Candidate* each = candidates; each != candidates + found; ++each) {
        if (given_by_site_.find(site, each->supplier) == RuleIndex::kNone)
          part.push_back({site, each->supplier, each->cost, 0});
      }
      part.push_back({site, RuleIndex::kNone, 0, 0});
    };
    return price_groups<std::vector<Choice>>(ruled_, prices_, ask, take);
  }

  double value_of(const Choice& choice) const {
    return choice.cost + prices_.of(ruled_.index, choice.site, choice.supplier);
  }

  Node add_node(Int128 surplus) {
    guess_.surplus.push_back(surplus);
    return static_cast<Node>(guess_.surplus.size() - 1);
  }

  // Nodes are made as the sites need them, which keeps neighbours together in memory.
  Node supplier_node(std::uint32_t j) {
    if (map_.suppliers[j] != Network::kRoot) return map_.suppliers[j];
    const Node node = map_.suppliers[j] = add_node(amounts_.capacity[j]);
    for (const auto& limit : ruled_.index.by_supplier.of(j)) {
      map_.ports[limit.position] = add_node(ruled_.group_limits[limit.position]);
      guess_.surplus[node] -= ruled_.group_limits[limit.position];
    }
    return node;
  }

  // `flow` and `reduced_cost` are guesses.
  std::uint32_t add_arc(Network::Ends ends, double cost, Int128 capacity, double flow,
                        double reduced_cost) {
    constexpr double kCrumb = 1e-9;
    Network& network = guess_.network;
    const auto arc = static_cast<std::uint32_t>(network.arcs.size());
    network.arcs.push_back(ends);
    network.costs.push_back(cost);
    network.capacities.push_back(capacity);
    network.turned.push_back(false);
    const double room =
        capacity == kNoLimit ? kInfinity : amounts_.to_double(capacity) * (1 - kCrumb) - flow;
    if (room <= 0) fill(guess_, arc);
    ranks_.push_back(rank_of(std::min(flow, room), std::abs(reduced_cost)));
    return arc;
  }

  double travel(double cost) const { return costs_.travel_is_free ? 0 : cost; }

  bool try_to_rest(std::uint32_t site, const Choice* first, const Choice* last) {
    if (first == last || costs_.travel_is_free ||
        ruled_.pair_limit(site, first->supplier) != kNoLimit ||
        first->flow < ruled_.problem.demand.amounts[site] * (1 - 1e-9))
      return false;
    const double bar = value_of(*first) + ruled_.tuning.resting_lead * ruled_.typical_cost;
    if (std::any_of(first + 1, last, [&](const Choice& other) { return !(value_of(other) > bar); }))
      return false;
    // The network must stay feasible, so resting loads may not use up a capacity or a limit.
    const Node supplier = supplier_node(first->supplier),
               source = map_.source_of(ruled_.index, site, first->supplier);
    resting_loads_.resize(guess_.surplus.size(), 0);
    const Int128 demand = amounts_.demand[site];
    const std::uint32_t limit = ruled_.index.group_limit(site, first->supplier);
    if (resting_loads_[supplier] + demand >= amounts_.capacity[first->supplier] ||
        (source != supplier && resting_loads_[source] + demand >= ruled_.group_limits[limit]))
      return false;
    resting_loads_[supplier] += demand;
    if (source != supplier) resting_loads_[source] += demand;
    guess_.surplus[source] -= demand;
    map_.sites[site] = {Network::kRoot, first->supplier, first->cost};
    return true;
  }

  void add_site(std::uint32_t site, const Choice* first, const Choice* last) {
    if (try_to_rest(site, first, last)) return;
    const Node node = map_.sites[site].node = add_node(-amounts_.demand[site]);
    double price = costs_.unmet, unmet = ruled_.problem.demand.amounts[site] * (1 - 1e-9);
    for (const Choice* choice = first; choice != last; ++choice) {
      if (ruled_.pair_limit(site, choice->supplier) > 0) price = std::min(price, value_of(*choice));
      unmet -= choice->flow;
    }
    for (const Choice* choice = first; choice != last; ++choice) {
      const Int128 limit = ruled_.pair_limit(site, choice->supplier);
      if (limit == 0) continue;
      if (limit != kNoLimit)
        map_.has_limited_pair[ruled_.index.pairs.find(site, choice->supplier)] = true;
      supplier_node(choice->supplier);
      const std::uint32_t arc =
          add_arc({map_.source_of(ruled_.index, site, choice->supplier), node},
                  travel(choice->cost), limit, choice->flow, value_of(*choice) - price);
      map_.ways.push_back({arc, site, choice->supplier, choice->cost});
    }
    // Demand that has lost its way is not meant to go unmet.
    const bool hopeless = costs_.travel_is_free || price >= costs_.unmet * (1 - 1e-9);
    map_.unmet_arcs.push_back(
        add_arc({Network::kRoot, node}, 0, kNoLimit, hopeless ? unmet : 0, costs_.unmet - price));
  }

  void add_supplier_arcs(std::uint32_t j) {
    const Node node = supplier_node(j);
    const double price = prices_.suppliers[j], capacity = amounts_.to_double(amounts_.capacity[j]);
    const double slack = price > 0 ? 0 : capacity * (1 - 1e-12) - loads_[j];
    const Int128 least = ruled_.least[j];
    if (least == 0 || least < amounts_.capacity[j])
      add_arc({node, Network::kRoot}, 0, least == 0 ? kNoLimit : amounts_.capacity[j] - least,
              slack, price);
    if (least > 0)
      map_.fined_arcs.push_back(add_arc({node, Network::kRoot}, costs_.fine, kNoLimit,
                                        amounts_.to_double(least) * (1 - 1e-9) - loads_[j],
                                        price + costs_.fine));
    for (const auto& limit : ruled_.index.by_supplier.of(j)) {
      const double most = amounts_.to_double(ruled_.group_limits[limit.position]),
                   load = port_loads_[limit.position];
      const Node port = map_.ports[limit.position];
      add_arc({port, node}, 0, kNoLimit, most * (1 - 1e-9) - load,
              prices_.group_limits[limit.position]);
      if (!costs_.travel_is_free)
        map_.fined_arcs.push_back(
            add_arc({node, port}, costs_.fine, kNoLimit, load - most * (1 + 1e-9), kInfinity));
    }
  }

  void add_budget() {
    map_.budget = add_node(ruled_.budget);
    double left = amounts_.to_double(ruled_.budget) * (1 - 1e-9);
    for (std::uint32_t j = 0; j < loads_.size(); ++j) {
      if (ruled_.extra[j] == 0) continue;
      const double added =
          std::max(0.0, loads_[j] - amounts_.to_double(amounts_.capacity[j]) * (1 + 1e-12));
      const double cost = SupplierTerms(ruled_.problem, j).extra_cost;
      add_arc({map_.budget, map_.suppliers[j]}, travel(cost), ruled_.extra[j], added,
              added > 0 ? prices_.suppliers[j] - cost : kInfinity);
      left -= added;
    }
    add_arc({map_.budget, Network::kRoot}, 0, kNoLimit, left, kInfinity);
  }

  const RuledProblem& ruled_;
  const ExactAmounts& amounts_;
  const NetworkCosts& costs_;
  NetworkMap& map_;
  Prices prices_;
  std::vector<double> loads_, port_loads_;
  std::vector<Choice> given_;
  RuleIndex::Lookup given_by_site_;
  std::vector<Int128> resting_loads_;  // By node.
  TreeGuess guess_;
  std::vector<Rank> ranks_;
};

}  // namespace

TreeGuess guess_tree(const RuledProblem& ruled, const WarmStart& start, const NetworkCosts& costs,
                     NetworkMap& map) {
  return NetworkBuilder(ruled, start, costs, map).build();
}

}  // namespace bdd::planning
