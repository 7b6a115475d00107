#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "src/base/int128.hpp"
#include "src/network/moved_nodes.hpp"

namespace bdd {

// The basis of the network simplex: a tree rooted at node 0, with a flow on each node's arc to its
// parent and a potential at each node. Arcs have no upper bound.
//
// The tree is strongly feasible: every arc without flow points to the root. Pivots keep it so,
// which rules out cycling (Cunningham, "A network simplex method", 1976).
class SpanningTree {
 public:
  using Node = std::uint32_t;

  // A node's arc to its parent.
  struct Link {
    Int128 flow = 0;
    std::uint32_t arc = 0;
    bool points_up = false;
    bool artificial = false;  // It runs against `arc`, and must leave before the plan is feasible.
  };

  // Nodes must be numbered in preorder.
  SpanningTree(const std::vector<Node>& parents, std::vector<Link> links);

  std::size_t size() const { return links_.size(); }
  const Link& link(Node node) const { return links_[node]; }
  Node parent(Node node) const { return shape_[node].parent; }
  const Int128* potentials() const { return potentials_.data(); }
  std::size_t artificial_arcs() const { return artificial_arcs_; }
  MovedNodes& moved() { return moved_; }

  // Sets the potentials so that each tree arc's head is its tail plus cost_of(link).
  template <class CostOf>
  void compute_potentials(const CostOf& cost_of) {
    for (Node node = next_[0]; node != 0; node = next_[node]) {
      const Int128 cost = cost_of(links_[node]);
      const Int128 potential = potentials_[parent(node)] + (links_[node].points_up ? -cost : cost);
      if (std::exchange(potentials_[node], potential) != potential) moved_.add(node);
    }
  }

  // Brings in an arc of negative reduced cost. Returns the arc that leaves; if none limits the
  // flow around the cycle, nothing changes.
  std::optional<std::uint32_t> pivot(std::uint32_t arc, Node tail, Node head, Int128 reduced_cost);

 private:
  struct Shape {
    Node parent;
    Node last;  // Of its subtree, in preorder.
    std::uint32_t size;
  };

  void join(Node before, Node after) {
    next_[before] = after;
    previous_[after] = before;
  }
  void push_flow(Node from, Node apex, Int128 upward);
  void detach(Node top, Node apex);
  Node reroot(Node top, Node new_top, const Link& new_link);
  void attach(Node top, Node last, Node parent, Node apex);

  std::vector<Shape> shape_;
  std::vector<Link> links_;
  std::vector<Node> next_, previous_;  // The preorder, as a ring.
  std::vector<Int128> potentials_;
  MovedNodes moved_;
  std::size_t artificial_arcs_ = 0;

  struct Run {
    Node first, last;
  };
  std::vector<Run> runs_;
};

}  // namespace bdd
