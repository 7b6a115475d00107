#include "src/transport/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "src/base/assert.hpp"
#include "src/base/disjoint_sets.hpp"

namespace bdd::transport {
namespace {

using Node = Network::Node;

// How well an arc would suit the tree; the best has the lowest rank. Seven bits of the flow or
// reduced cost are enough, and allow a counting sort.
using Rank = std::uint16_t;

Rank rank_of(double flow, double reduced_cost) {
  const auto top_bits = [](double positive) {
    const auto value = static_cast<float>(std::min(1e38, positive));  // Also catches NaN.
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return static_cast<Rank>(bits >> 16);
  };
  return static_cast<Rank>(flow > 0 ? 0x7fff - top_bits(flow)
                                    : 0x8000 + top_bits(reduced_cost > 0 ? reduced_cost : 0));
}

class Crossover {
 public:
  Crossover(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost) {
    add_nodes(iterate, amounts);
    add_arcs(iterate, amounts, unmet_cost);
  }

  TreeGuess build() && {
    std::vector<std::uint32_t> tree_arcs = choose_tree_arcs();
    return {std::move(network_), std::move(surplus_), std::move(tree_arcs)};
  }

 private:
  // In the order of the point's arcs, which keeps neighbours together in memory.
  void add_nodes(const Iterate& iterate, const ExactAmounts& amounts) {
    network_.node_of_site.assign(amounts.demand.size(), Network::kRoot);
    network_.node_of_supplier.assign(amounts.capacity.size(), Network::kRoot);
    network_.origin.reserve(amounts.demand.size() + amounts.capacity.size() + 1);
    surplus_.reserve(network_.origin.capacity());
    network_.origin.push_back(0);
    surplus_.push_back(0);
    const auto add = [&](bool is_site, std::uint32_t index) {
      Node& node = (is_site ? network_.node_of_site : network_.node_of_supplier)[index];
      if (node != Network::kRoot) return;
      const Int128 surplus = is_site ? -amounts.demand[index] : amounts.capacity[index];
      if (surplus == 0) return;
      node = static_cast<Node>(surplus_.size());
      surplus_.push_back(surplus);
      network_.origin.push_back(index);
    };
    for (const WorkingArc& arc : iterate.arcs) {
      add(true, arc.site);
      add(false, arc.supplier);
    }
    for (std::uint32_t site = 0; site < amounts.demand.size(); ++site) add(true, site);
    for (std::uint32_t j = 0; j < amounts.capacity.size(); ++j) add(false, j);
  }

  void add_arc(Node tail, Node head, double cost, Rank rank) {
    network_.arcs.push_back({tail, head});
    network_.costs.push_back(cost);
    ranks_.push_back(rank);
  }

  void add_arcs(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost) {
    const std::size_t count = iterate.arcs.size() + surplus_.size();
    network_.arcs.reserve(count + count / 8);
    network_.costs.reserve(count + count / 8);
    ranks_.reserve(count);
    std::vector<double> used(amounts.capacity.size(), 0);
    for (const WorkingArc& arc : iterate.arcs) {
      const Node tail = network_.node_of_supplier[arc.supplier];
      const Node head = network_.node_of_site[arc.site];
      if (tail == Network::kRoot || head == Network::kRoot) continue;
      used[arc.supplier] += arc.flow;
      const double reduced_cost =
          arc.cost + iterate.supplier_prices[arc.supplier] - iterate.site_prices[arc.site];
      add_arc(tail, head, arc.cost, rank_of(arc.flow, reduced_cost));
    }
    for (Node node = 1; node < surplus_.size(); ++node) {
      const std::uint32_t index = network_.origin[node];
      if (surplus_[node] < 0) {
        add_arc(Network::kRoot, node, 0,
                rank_of(iterate.unmet[index], unmet_cost - iterate.site_prices[index]));
        continue;
      }
      const double price = iterate.supplier_prices[index];
      const double slack = price > 0 ? 0 : amounts.to_double(surplus_[node]) - used[index];
      add_arc(node, Network::kRoot, 0, rank_of(slack, price));
    }
  }

  // Kruskal's method (1956). Returns the arcs in their own order.
  std::vector<std::uint32_t> choose_tree_arcs() const {
    const auto [lowest, highest] = std::minmax_element(ranks_.begin(), ranks_.end());
    if (ranks_.empty()) return {};
    std::vector<std::uint32_t> starts(*highest - *lowest + 2, 0), order(ranks_.size());
    for (const Rank rank : ranks_) ++starts[rank - *lowest + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t arc = 0; arc < ranks_.size(); ++arc) {
      order[starts[ranks_[arc] - *lowest]++] = arc;
    }
    DisjointSets parts(surplus_.size());
    std::vector<bool> in_tree(ranks_.size(), false);
    for (std::size_t k = 0, count = 1; count < surplus_.size(); ++k) {
      const Network::Ends& ends = network_.arcs[order[k]];
      if (!parts.unite(ends.tail, ends.head)) continue;
      in_tree[order[k]] = true;
      ++count;
    }
    order.clear();
    for (std::uint32_t arc = 0; arc < in_tree.size(); ++arc) {
      if (in_tree[arc]) order.push_back(arc);
    }
    return order;
  }

  Network network_;
  std::vector<Int128> surplus_;
  std::vector<Rank> ranks_;
};

}  // namespace

TreeGuess cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost) {
  BDD_ASSERT(iterate.unmet.size() == amounts.demand.size());
  BDD_ASSERT(iterate.site_prices.size() == amounts.demand.size());
  BDD_ASSERT(iterate.supplier_prices.size() == amounts.capacity.size());
  return Crossover(iterate, amounts, unmet_cost).build();
}

}  // namespace bdd::transport
