#pragma once

#include <cstdint>
#include <utility>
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
  // Both empty if all are unlimited. An arc that is full is turned round: its flow then counts the
  // room that is left, at the opposite of its cost.
  std::vector<Int128> capacities{};
  std::vector<bool> turned{};

  bool is_turned(std::size_t arc) const { return !turned.empty() && turned[arc]; }
  void turn(std::size_t arc) {
    std::swap(arcs[arc].tail, arcs[arc].head);
    turned[arc] = !turned[arc];
  }
};

// A guess at the optimal tree.
struct TreeGuess {
  Network network;
  std::vector<Int128> surplus;  // By node: a capacity, or minus a demand.
  std::vector<std::uint32_t> tree_arcs;
};

// Sends all that an arc can take, and turns it round.
void fill(TreeGuess& guess, std::size_t arc);

struct Basis {
  Network network;
  SpanningTree tree;
};

// Gives the tree its flows, with an artificial arc, running the other way, wherever one comes out
// negative. An arc that would overflow is turned round first.
Basis make_basis(TreeGuess guess);

}  // namespace bdd
