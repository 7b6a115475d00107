#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "src/base/int128.hpp"
#include "src/network/moved_slots.hpp"

namespace bdd {

// The basis of the network simplex: a tree rooted at node 0, with a flow on each node's arc to its
// parent and a potential at each node. An arc outside the tree has no flow.
//
// The tree is strongly feasible: every arc without flow points to the root, and every full one
// away. Pivots keep it so, which rules out cycling (Cunningham, "A network simplex method", 1976).
//
// Most nodes of a transportation problem are leaves. A leaf rests: it keeps only the offset from
// its parent's potential, and costs a pivot nothing. The other nodes each have a slot.
class SpanningTree {
 public:
  using Node = std::uint32_t;
  using Slot = std::uint32_t;

  // A node's arc to its parent.
  struct Link {
    Int128 flow = 0;
    std::uint32_t arc = 0;
    bool points_up = false;
    bool artificial = false;  // It runs against `arc`, and must leave before the plan is feasible.
  };

  // `upward` lists all nodes but the root, each before its parent.
  SpanningTree(const std::vector<Node>& parents, std::vector<Link> links,
               const std::vector<Node>& upward);

  std::size_t size() const { return anchors_.size(); }
  bool rests(Node node) const { return node_at_[anchors_[node]] != node; }
  const Link& link(Node node) const {
    return rests(node) ? leaf_links_[node] : links_[anchors_[node]];
  }
  Node parent(Node node) const {
    return node_at_[rests(node) ? anchors_[node] : shape_[anchors_[node]].parent];
  }
  // Only differences count: the root's is not always zero.
  Int128 potential(Node node) const { return potentials_[anchors_[node]] + offsets_[node]; }
  std::size_t artificial_arcs() const { return artificial_arcs_; }

  std::size_t slots() const { return node_at_.size(); }
  // The node's slot, or its parent's if it rests. Slots keep their meaning until `compact`.
  Slot anchor(Node node) const { return anchors_[node]; }
  Node node_at(Slot slot) const { return node_at_[slot]; }
  const Int128* slot_potentials() const { return potentials_.data(); }
  MovedSlots& moved() { return moved_; }

  // Sets the potentials so that each tree arc's head is its tail plus cost_of(link).
  template <class CostOf>
  void compute_potentials(const CostOf& cost_of) {
    for (Node node = 1; node < size(); ++node) {
      if (rests(node)) offsets_[node] = rise(leaf_links_[node], cost_of);
    }
    moved_.add_all();
    compute_slot_potentials(cost_of);
  }
  // That is enough where only the costs of artificial arcs have changed.
  template <class CostOf>
  void compute_slot_potentials(const CostOf& cost_of) {
    for (Slot slot = next_[0]; slot != 0; slot = next_[slot]) {
      const Int128 potential = potentials_[shape_[slot].parent] + rise(links_[slot], cost_of);
      if (std::exchange(potentials_[slot], potential) != potential) moved_.add(slot);
    }
  }

  // A new node, whose flow has so far been part of its parent's own surplus.
  Node add_leaf(Node parent, const Link& link, Int128 cost);

  // An arc that leaves full must be turned round, so that it counts the room that is left as flow.
  struct Leaving {
    std::uint32_t arc;
    bool full;
  };
  static constexpr Int128 kUnlimited = Int128{1} << 126;

  // Brings in an arc of negative reduced cost, which may leave again at once. If no arc limits the
  // flow around the cycle, nothing changes. `capacities` are by arc, or null if all are unlimited.
  std::optional<Leaving> pivot(std::uint32_t arc, Node tail, Node head, Int128 reduced_cost,
                               const Int128* capacities = nullptr);

  // Rests the leaves that pivots have left, and numbers the slots in preorder, so that a subtree
  // lies together in memory. All slots then count as moved.
  void compact();

 private:
  struct Shape {
    Slot parent;
    Slot last;           // Of its subtree, in preorder.
    std::uint32_t size;  // Of its subtree, with the resting leaves.
  };

  // The entering arc's cycle runs from the apex down to the tail, and from the head up again.
  struct Cycle {
    Int128 flow;  // The most that it can take.
    Slot apex;
    Slot blocked;  // Its link leaves. The root stands for the entering arc.
    bool on_head_side;
  };

  template <class CostOf>
  static Int128 rise(const Link& link, const CostOf& cost_of) {
    return link.points_up ? -cost_of(link) : cost_of(link);
  }
  Slot above(Slot slot) const { return shape_[slot].parent; }
  void join(Slot before, Slot after) {
    next_[before] = after;
    previous_[after] = before;
  }
  bool may_rest(Slot slot) const {
    return slot != 0 && shape_[slot].size == 1 && !links_[slot].artificial;
  }

  void thread_in_order();
  Slot wake(Node node);
  void rest(Slot slot);
  void drop_last_slot();
  void replace_last(Slot from, Slot old_last, Slot new_last);

  template <bool kBounded>
  Cycle find_cycle(Slot tail, Slot head, Int128 entering_capacity, const Int128* capacities) const;
  void push_flow(Slot from, Slot apex, Int128 upward);
  void detach(Slot top, Slot apex);
  Slot reroot(Slot top, Slot new_top, const Link& new_link);
  void attach(Slot top, Slot last, Slot parent, Slot apex);
  void shift_potentials(Slot first, Slot last, Int128 shift);

  // By node. The last two are for those that rest; the others' offset is zero.
  std::vector<Slot> anchors_;
  std::vector<Int128> offsets_;
  std::vector<Link> leaf_links_;

  // By slot.
  std::vector<Node> node_at_;
  std::vector<Shape> shape_;
  std::vector<Link> links_;
  std::vector<Slot> next_, previous_;  // The preorder, as a ring.
  std::vector<Int128> potentials_;
  MovedSlots moved_;
  std::size_t artificial_arcs_ = 0;

  struct Run {
    Slot first, last;
  };
  std::vector<Run> runs_;
};

}  // namespace bdd
