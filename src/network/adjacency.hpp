#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "src/network/basis.hpp"

namespace bdd {

// Each node's arcs, as a linked list, so that the network may grow.
class Adjacency {
 public:
  Adjacency(const Network& network, const SpanningTree& tree) : arcs_(network.arcs), tree_(tree) {}

  // Takes in new nodes and arcs. Returns false if there are too many.
  bool update() {
    if (arcs_.size() >= kNoEnd / 2) return false;
    first_end_.resize(tree_.size(), kNoEnd);
    auto end = static_cast<std::uint32_t>(next_end_.size());
    next_end_.reserve(2 * arcs_.capacity());
    next_end_.resize(2 * arcs_.size());
    for (; end < next_end_.size(); ++end) {
      const Network::Ends& ends = arcs_[end / 2];
      next_end_[end] = std::exchange(first_end_[end % 2 == 0 ? ends.tail : ends.head], end);
    }
    return true;
  }

  // Calls visit(arc) for the arcs of a slot's node and of its resting leaves.
  template <class Visit>
  void for_each_arc_beside(SpanningTree::Slot slot, const Visit& visit) const {
    const Network::Node node = tree_.node_at(slot);
    for (std::uint32_t end = first_end_[node]; end != kNoEnd; end = next_end_[end]) {
      const Network::Node other = arcs_[end / 2].tail ^ arcs_[end / 2].head ^ node;
      if (tree_.anchor(other) != slot) {
        visit(end / 2);
        continue;
      }
      for (std::uint32_t far = first_end_[other]; far != kNoEnd; far = next_end_[far])
        visit(far / 2);
    }
  }

 private:
  static constexpr std::uint32_t kNoEnd = ~std::uint32_t{0};

  const std::vector<Network::Ends>& arcs_;
  const SpanningTree& tree_;
  std::vector<std::uint32_t> first_end_,
      next_end_;  // End 2a is the tail of arc a, and 2a + 1 its head.
};

}  // namespace bdd
