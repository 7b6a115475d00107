#include "src/network/basis.hpp"

#include <numeric>
#include <utility>

#include "src/base/assert.hpp"

namespace bdd {
namespace {

using Node = Network::Node;

// The nodes in preorder, so that a subtree lies together in memory.
struct Preorder {
  std::vector<Node> number_of;  // By old number; the others are by the new.
  std::vector<Node> parents;
  std::vector<SpanningTree::Link> links;
};

Preorder hang_from_root(const TreeGuess& guess) {
  const std::vector<Network::Ends>& arcs = guess.network.arcs;
  const std::size_t nodes = guess.surplus.size();
  std::vector<std::uint32_t> starts(nodes + 1, 0), arcs_at(2 * guess.tree_arcs.size());
  for (const std::uint32_t arc : guess.tree_arcs) {
    ++starts[arcs[arc].tail];
    ++starts[arcs[arc].head];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const std::uint32_t arc : guess.tree_arcs) {
    arcs_at[--starts[arcs[arc].tail]] = arc;
    arcs_at[--starts[arcs[arc].head]] = arc;
  }
  struct Visit {
    Node node, parent;
    std::uint32_t arc;
  };
  Preorder order;
  order.number_of.resize(nodes);
  order.parents.reserve(nodes);
  order.links.reserve(nodes);
  std::vector<Visit> stack{{Network::kRoot, Network::kRoot, ~std::uint32_t{0}}};
  while (!stack.empty()) {
    const Visit visit = stack.back();
    stack.pop_back();
    const Node number = order.number_of[visit.node] = static_cast<Node>(order.parents.size());
    order.parents.push_back(visit.parent);
    order.links.emplace_back().arc = visit.arc;
    for (auto at = starts[visit.node]; at < starts[visit.node + 1]; ++at) {
      if (arcs_at[at] == visit.arc) continue;
      const Network::Ends& ends = arcs[arcs_at[at]];
      stack.push_back({ends.tail ^ ends.head ^ visit.node, number, arcs_at[at]});
    }
  }
  return order;
}

void renumber(const std::vector<Node>& number_of, TreeGuess& guess) {
  Network& network = guess.network;
  for (auto& ends : network.arcs) ends = {number_of[ends.tail], number_of[ends.head]};
  for (Node& node : network.node_of_site) node = number_of[node];
  for (Node& node : network.node_of_supplier) node = number_of[node];
  const auto permute = [&](auto& by_node) {
    const auto old = by_node;
    for (std::size_t node = 0; node < old.size(); ++node) by_node[number_of[node]] = old[node];
  };
  permute(network.origin);
  permute(guess.surplus);
}

}  // namespace

Basis make_basis(TreeGuess guess) {
  BDD_ASSERT(guess.tree_arcs.size() + 1 == guess.surplus.size());
  BDD_ASSERT(guess.network.arcs.size() == guess.network.costs.size());
  Preorder order = hang_from_root(guess);
  renumber(order.number_of, guess);
  std::vector<Int128>& surplus = guess.surplus;
  // Children come after their parents, so each subtree's surplus is complete in time.
  for (auto node = static_cast<Node>(surplus.size()); --node > 0;) {
    SpanningTree::Link& link = order.links[node];
    link.points_up = surplus[node] >= 0;
    link.flow = link.points_up ? surplus[node] : -surplus[node];
    link.artificial = link.points_up != (guess.network.arcs[link.arc].tail == node);
    surplus[order.parents[node]] += surplus[node];
  }
  return {std::move(guess.network), SpanningTree(order.parents, std::move(order.links))};
}

}  // namespace bdd
