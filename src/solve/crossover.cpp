#include "src/solve/crossover.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <numeric>

#include "src/model/disjoint_sets.hpp"

namespace bdd {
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
    network_.origin.push_back(0);
    surplus_.push_back(0);
    network_.node_of_site = add_nodes(amounts.demand, -1);
    network_.node_of_supplier = add_nodes(amounts.capacity, 1);
    add_arcs(iterate, amounts, unmet_cost);
  }

  Basis build() && {
    hang_from_root(choose_tree_arcs());
    renumber();
    // Children come after their parents, so each subtree's surplus is complete in time.
    for (auto node = static_cast<Node>(links_.size()); --node > 0;) {
      SpanningTree::Link& link = links_[node];
      link.points_up = surplus_[node] >= 0;
      link.flow = link.points_up ? surplus_[node] : -surplus_[node];
      link.reversed = link.points_up != (network_.arcs[link.arc].tail == node);
      surplus_[parents_[node]] += surplus_[node];
    }
    return {std::move(network_), SpanningTree(parents_, links_)};
  }

 private:
  std::vector<Node> add_nodes(const std::vector<Int128>& amounts, int sign) {
    std::vector<Node> nodes(amounts.size(), Network::kRoot);
    for (std::uint32_t index = 0; index < amounts.size(); ++index) {
      if (amounts[index] == 0) continue;
      nodes[index] = static_cast<Node>(surplus_.size());
      surplus_.push_back(sign * amounts[index]);
      network_.origin.push_back(index);
    }
    return nodes;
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
    for (std::size_t site = 0; site < amounts.demand.size(); ++site) {
      if (amounts.demand[site] == 0) continue;
      add_arc(Network::kRoot, network_.node_of_site[site], 0,
              rank_of(iterate.unmet[site], unmet_cost - iterate.site_prices[site]));
    }
    for (std::size_t j = 0; j < amounts.capacity.size(); ++j) {
      if (amounts.capacity[j] == 0) continue;
      const double price = iterate.supplier_prices[j];
      const double slack = price > 0 ? 0 : amounts.to_double(amounts.capacity[j]) - used[j];
      add_arc(network_.node_of_supplier[j], Network::kRoot, 0, rank_of(slack, price));
    }
  }

  // Kruskal's method.
  std::vector<std::uint32_t> choose_tree_arcs() const {
    const auto [lowest, highest] = std::minmax_element(ranks_.begin(), ranks_.end());
    if (ranks_.empty()) return {};
    std::vector<std::uint32_t> starts(*highest - *lowest + 2, 0), order(ranks_.size()), chosen;
    for (const Rank rank : ranks_) ++starts[rank - *lowest + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t arc = 0; arc < ranks_.size(); ++arc) {
      order[starts[ranks_[arc] - *lowest]++] = arc;
    }
    DisjointSets parts(surplus_.size());
    chosen.reserve(surplus_.size());
    for (std::size_t k = 0; chosen.size() + 1 < surplus_.size(); ++k) {
      const Network::Ends& ends = network_.arcs[order[k]];
      if (parts.unite(ends.tail, ends.head)) chosen.push_back(order[k]);
    }
    return chosen;
  }

  // Numbers the nodes in preorder, so that a subtree lies together in memory.
  void hang_from_root(const std::vector<std::uint32_t>& tree_arcs) {
    std::vector<std::uint32_t> starts(surplus_.size() + 1, 0), arcs_at(2 * tree_arcs.size());
    for (const std::uint32_t arc : tree_arcs) {
      ++starts[network_.arcs[arc].tail];
      ++starts[network_.arcs[arc].head];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const std::uint32_t arc : tree_arcs) {
      arcs_at[--starts[network_.arcs[arc].tail]] = arc;
      arcs_at[--starts[network_.arcs[arc].head]] = arc;
    }
    struct Visit {
      Node node, parent;
      std::uint32_t arc;
    };
    new_number_.resize(surplus_.size());
    std::vector<Visit> stack{{Network::kRoot, Network::kRoot, ~std::uint32_t{0}}};
    while (!stack.empty()) {
      const Visit visit = stack.back();
      stack.pop_back();
      const Node number = new_number_[visit.node] = static_cast<Node>(parents_.size());
      parents_.push_back(visit.parent);
      links_.emplace_back().arc = visit.arc;
      for (auto at = starts[visit.node]; at < starts[visit.node + 1]; ++at) {
        const Network::Ends& ends = network_.arcs[arcs_at[at]];
        if (arcs_at[at] == visit.arc) continue;
        stack.push_back({ends.tail ^ ends.head ^ visit.node, number, arcs_at[at]});
      }
    }
  }

  void renumber() {
    for (auto& ends : network_.arcs) ends = {new_number_[ends.tail], new_number_[ends.head]};
    for (Node& node : network_.node_of_site) node = new_number_[node];
    for (Node& node : network_.node_of_supplier) node = new_number_[node];
    const auto permute = [&](auto& by_node) {
      const auto old = by_node;
      for (std::size_t node = 0; node < old.size(); ++node) by_node[new_number_[node]] = old[node];
    };
    permute(network_.origin);
    permute(surplus_);
  }

  Network network_;
  std::vector<Int128> surplus_;
  std::vector<Rank> ranks_;
  std::vector<Node> new_number_, parents_;
  std::vector<SpanningTree::Link> links_;
};

}  // namespace

Basis cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost) {
  return Crossover(iterate, amounts, unmet_cost).build();
}

}  // namespace bdd
