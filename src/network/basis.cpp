#include "src/network/basis.hpp"

#include <utility>

#include "src/base/assert.hpp"
#include "src/base/memory.hpp"

namespace bdd {

void fill(TreeGuess& guess, std::size_t arc) {
  Network& network = guess.network;
  guess.surplus[network.arcs[arc].tail] -= network.capacities[arc];
  guess.surplus[network.arcs[arc].head] += network.capacities[arc];
  network.turn(arc);
}

// Takes off leaf after leaf. The exclusive or of a node's arcs is the last one that it has left.
Basis make_basis(TreeGuess guess) {
  using Node = Network::Node;
  const std::vector<Network::Ends>& arcs = guess.network.arcs;
  std::vector<Int128>& surplus = guess.surplus;
  BDD_ASSERT(guess.tree_arcs.size() + 1 == surplus.size());
  BDD_ASSERT(arcs.size() == guess.network.costs.size());
  std::vector<std::uint32_t> degrees(surplus.size(), 0);
  std::vector<SpanningTree::Link> links;
  reserve_in_huge_pages(links, surplus.capacity());
  links.resize(surplus.size());
  for (const std::uint32_t arc : guess.tree_arcs) {
    for (const Node node : {arcs[arc].tail, arcs[arc].head}) {
      ++degrees[node];
      links[node].arc ^= arc;
    }
  }
  std::vector<Node> parents(surplus.size(), Network::kRoot), upward;
  upward.reserve(surplus.size());
  for (Node first = 1; first < surplus.size(); ++first) {
    for (Node node = first; node != Network::kRoot && degrees[node] == 1; node = parents[node]) {
      SpanningTree::Link& link = links[node];
      const Node parent = parents[node] = arcs[link.arc].tail ^ arcs[link.arc].head ^ node;
      if (!guess.network.capacities.empty()) {
        const Int128 capacity = guess.network.capacities[link.arc];
        if (arcs[link.arc].tail == node ? surplus[node] >= capacity : surplus[node] < -capacity)
          fill(guess, link.arc);
      }
      const Node tail = arcs[link.arc].tail;
      link.points_up = surplus[node] >= 0;
      link.flow = link.points_up ? surplus[node] : -surplus[node];
      link.artificial = link.points_up != (tail == node);
      surplus[parent] += surplus[node];
      links[parent].arc ^= link.arc;
      --degrees[node];
      --degrees[parent];
      upward.push_back(node);
    }
  }
  return {std::move(guess.network), SpanningTree(parents, std::move(links), upward)};
}

}  // namespace bdd
