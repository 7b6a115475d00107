#pragma once

#include <cstdint>
#include <vector>

#include "src/network/spanning_tree.hpp"

namespace bdd {

// The working set as a flow network. Flow runs from suppliers to sites. The root takes each
// supplier's slack and gives each site's unmet demand, so potentials are prices.
struct Network {
  using Node = SpanningTree::Node;
  static constexpr Node kRoot = 0;

  struct Ends {
    Node tail, head;
  };

  std::vector<Ends> arcs;
  std::vector<double> costs;  // Zero on the root's arcs.
  // kRoot for a site with no demand, or a supplier with no capacity.
  std::vector<Node> node_of_site, node_of_supplier;
  std::vector<std::uint32_t> origin;  // The site or supplier behind each node.
};

// A guess at the optimal tree.
struct TreeGuess {
  Network network;
  std::vector<Int128> surplus;  // By node: a capacity, or minus a demand.
  std::vector<std::uint32_t> tree_arcs;
};

struct Basis {
  Network network;
  SpanningTree tree;
};

// Gives the tree its flows, with an artificial arc, running the other way, wherever one comes out
// negative. The nodes get new numbers; the arcs keep theirs.
Basis make_basis(TreeGuess guess);

}  // namespace bdd
