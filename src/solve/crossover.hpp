#pragma once

#include <cstdint>
#include <vector>

#include "kernels/backend.hpp"
#include "src/solve/spanning_tree.hpp"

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

struct Basis {
  Network network;
  SpanningTree tree;
};

// Guesses the optimal tree from a first-order point: the spanning tree of the largest flows, and
// then of the smallest reduced costs. Links whose flow comes out negative are reversed.
Basis cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost);

}  // namespace bdd
