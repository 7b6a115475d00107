#include "src/transport/finish/crossover.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/assert.hpp"
#include "src/base/memory.hpp"
#include "src/network/tree_choice.hpp"

namespace bdd::transport {
namespace {

using Node = Network::Node;

class Crossover {
 public:
  Crossover(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost, double lead,
            NodeMap& map)
      : iterate_(iterate), amounts_(amounts), unmet_cost_(unmet_cost), lead_(lead), map_(map) {
    // Only what is written takes memory, and the finish adds to all of these.
    const std::size_t nodes = amounts.demand.size() + amounts.capacity.size() + 1;
    const std::size_t arcs = iterate.arcs.size() + nodes;
    reserve_in_huge_pages(surplus_, nodes);
    map_.origin.reserve(nodes);
    reserve_in_huge_pages(map_.rows, amounts.demand.size());
    reserve_in_huge_pages(network_.arcs, arcs + arcs / 8);
    reserve_in_huge_pages(network_.costs, arcs + arcs / 8);
    ranks_.reserve(arcs);
    add_node(0, 0);
    add_suppliers();
    add_sites();
    add_slack_arcs();
  }

  TreeGuess build() && {
    std::vector<std::uint32_t> tree_arcs = choose_tree_arcs(network_, surplus_.size(), ranks_);
    return {std::move(network_), std::move(surplus_), std::move(tree_arcs)};
  }

 private:
  using Arcs = const WorkingArc*;

  Node add_node(std::uint32_t origin, Int128 surplus) {
    map_.origin.push_back(origin);
    surplus_.push_back(surplus);
    return static_cast<Node>(surplus_.size() - 1);
  }

  void add_arc(Node tail, Node head, double cost, Rank rank) {
    network_.arcs.push_back({tail, head});
    network_.costs.push_back(cost);
    ranks_.push_back(rank);
  }

  // In the order of the point's arcs, which keeps neighbours together in memory.
  void add_suppliers() {
    map_.node_of_supplier.assign(amounts_.capacity.size(), Network::kRoot);
    used_.assign(amounts_.capacity.size(), 0);
    const auto add = [&](std::uint32_t j) {
      Node& node = map_.node_of_supplier[j];
      if (node == Network::kRoot && amounts_.capacity[j] > 0)
        node = add_node(j, amounts_.capacity[j]);
    };
    for (const WorkingArc& arc : iterate_.arcs) {
      add(arc.supplier);
      used_[arc.supplier] += arc.flow;
    }
    for (std::uint32_t j = 0; j < amounts_.capacity.size(); ++j) add(j);
  }

  void add_sites() {
    constexpr std::ptrdiff_t kAhead = 16;
    std::vector<bool> added(amounts_.demand.size(), false);
    const Arcs end = iterate_.arcs.data() + iterate_.arcs.size();
    for (Arcs first = iterate_.arcs.data(), last = first; first != end; first = last) {
      // Sites come in the order of their blocks, which the processor cannot predict.
      const std::uint32_t later = first[std::min<std::ptrdiff_t>(kAhead, end - first - 1)].site;
      __builtin_prefetch(&amounts_.demand[later]);
      __builtin_prefetch(&iterate_.unmet[later]);
      __builtin_prefetch(&iterate_.site_prices[later]);
      while (last != end && last->site == first->site) ++last;
      BDD_ASSERT(!added[first->site]);
      added[first->site] = true;
      add_site(first->site, first, last);
    }
    for (std::uint32_t site = 0; site < added.size(); ++site) {
      if (!added[site]) add_site(site, end, end);
    }
  }

  double value_of(const WorkingArc& arc) const {
    return arc.cost + iterate_.supplier_prices[arc.supplier];
  }

  // `way` is the site's only arc with flow, or `last` if it goes wholly unserved.
  bool try_to_rest(std::uint32_t site, Arcs first, Arcs last, Arcs way) {
    const double value = way == last ? unmet_cost_ : value_of(*way);
    for (Arcs arc = first; arc != last; ++arc) {
      if (arc != way && !(value_of(*arc) > value + lead_)) return false;
    }
    if (way == last) {
      map_.rows.push_back({site, Network::kRoot, 0, true});
      return true;
    }
    // The network must stay feasible, so no supplier's surplus may run out.
    const Node supplier = map_.node_of_supplier[way->supplier];
    if (surplus_[supplier] <= amounts_.demand[site] || !(value < unmet_cost_)) return false;
    surplus_[supplier] -= amounts_.demand[site];
    map_.rows.push_back({site, supplier, way->cost, true});
    return true;
  }

  void add_site(std::uint32_t site, Arcs first, Arcs last) {
    if (amounts_.demand[site] == 0) return;
    Arcs way = last;
    int ways = iterate_.unmet[site] > 0 ? 1 : 0;
    for (Arcs arc = first; arc != last; ++arc) {
      way = arc->flow > 0 ? arc : way;
      ways += arc->flow > 0 ? 1 : 0;
    }
    if (ways == 1 && try_to_rest(site, first, last, way)) return;
    const Node node = add_node(site, -amounts_.demand[site]);
    map_.rows.push_back({site, node, 0, false});
    const auto add_way = [&](Node tail, double cost, double flow, double value) {
      add_arc(tail, node, cost,
              flow > 0 && ways == 1 ? kOnlyWay : rank_of(flow, value - iterate_.site_prices[site]));
    };
    for (Arcs arc = first; arc != last; ++arc) {
      const Node tail = map_.node_of_supplier[arc->supplier];
      if (tail != Network::kRoot) add_way(tail, arc->cost, arc->flow, value_of(*arc));
    }
    add_way(Network::kRoot, 0, iterate_.unmet[site], unmet_cost_);
  }

  void add_slack_arcs() {
    for (std::uint32_t j = 0; j < used_.size(); ++j) {
      if (map_.node_of_supplier[j] == Network::kRoot) continue;
      const double price = iterate_.supplier_prices[j];
      const double slack = price > 0 ? 0 : amounts_.to_double(amounts_.capacity[j]) - used_[j];
      add_arc(map_.node_of_supplier[j], Network::kRoot, 0, rank_of(slack, price));
    }
  }

  const Iterate& iterate_;
  const ExactAmounts& amounts_;
  double unmet_cost_, lead_;
  NodeMap& map_;
  std::vector<double> used_;  // By supplier.
  Network network_;
  std::vector<Int128> surplus_;
  std::vector<Rank> ranks_;
};

}  // namespace

TreeGuess cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost,
                     double lead, NodeMap& map) {
  BDD_ASSERT(iterate.unmet.size() == amounts.demand.size());
  BDD_ASSERT(iterate.site_prices.size() == amounts.demand.size());
  BDD_ASSERT(iterate.supplier_prices.size() == amounts.capacity.size());
  return Crossover(iterate, amounts, unmet_cost, lead, map).build();
}

}  // namespace bdd::transport
