#pragma once

#include <cstdint>
#include <vector>

#include "src/network/spanning_tree.hpp"

namespace bdd {

// The root takes what is left over and gives what is lacking, so potentials are prices.
struct Network {
  using Node = SpanningTree::Node;
  static constexpr Node kRoot = 0;

  struct Ends {
    Node tail, head;
  };

  std::vector<Ends> arcs;
  std::vector<double> costs;  // Not used on the arcs out of the root, which all cost the same.
  // Empty if all are unlimited. An arc that is full is turned round, and has the opposite cost.
  std::vector<Int128> capacities{};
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
// negative.
Basis make_basis(TreeGuess guess);

}  // namespace bdd
