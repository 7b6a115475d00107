#pragma once

#include "kernels/transport/shard.hpp"
#include "src/network/amounts.hpp"
#include "src/network/basis.hpp"

namespace bdd::transport {

// What the finish's nodes stand for. Flow runs from suppliers to sites; the root takes each
// supplier's slack, and gives each site's unmet demand.
struct NodeMap {
  // A site with demand. One whose choice is clear rests: it has no node, and is a fixed load on its
  // supplier, or on the root.
  struct Row {
    std::uint32_t site;
    Network::Node node;  // Its own, or that of the one that serves it.
    double cost;         // Of the way by which it is served, if it rests.
    bool rests;
  };

  std::vector<Row> rows;  // In the point's order, which keeps neighbours together.
  std::vector<Network::Node> node_of_supplier;  // The root for one with no capacity.
  std::vector<std::uint32_t> origin;            // The site or supplier behind each node.
};

// Guesses the optimal tree from a point: the spanning tree of the largest flows, and then of the
// smallest reduced costs. A site rests if it takes one way, and no other is within `lead` of that.
TreeGuess cross_over(const Iterate& iterate, const ExactAmounts& amounts, double unmet_cost,
                     double lead, NodeMap& map);

}  // namespace bdd::transport
