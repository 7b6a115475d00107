#pragma once

#include <cstdint>
#include <vector>

#include "src/base/limits.hpp"
#include "src/network/basis.hpp"

namespace bdd {

// Finds arcs of negative reduced cost and brings them into the tree. Near the optimum few can
// enter, so it seldom looks at all: only at those beside the nodes that moved, or, if too many
// did, at a watch list of those whose reduced cost was already small.
class PivotSearch {
 public:
  enum class Outcome { optimal, unbounded, stopped };

  // Keeps the references. Arcs may be added to the network and `costs`.
  PivotSearch(const Network& network, const std::vector<Int128>& costs, SpanningTree& tree,
              int threads, int max_sweeps)
      : network_(network), costs_(costs), tree_(tree), threads_(threads), max_sweeps_(max_sweeps) {}

  // Watches the arcs whose reduced cost is below `near`. While there are artificial arcs, nearly
  // optimal counts as optimal.
  Outcome run(Int128 near, const Limits& limits, std::uint64_t most_pivots);
  std::uint64_t pivots() const { return pivots_; }

 private:
  // An arc with all that its reduced cost needs, so that a sweep reads memory in order.
  struct Watched {
    Int128 cost;
    Network::Ends ends;
    std::uint32_t arc;
  };

  // Each node's arcs, as a linked list. End 2a is the tail of arc a, and 2a + 1 its head.
  struct Neighbourhood {
    std::uint32_t first_end = 0, ends = 0;
  };

  Watched watch(std::uint32_t arc) const { return {costs_[arc], network_.arcs[arc], arc}; }
  Int128 reduced_cost(const Watched& arc) const {
    return arc.cost + tree_.potentials()[arc.ends.tail] - tree_.potentials()[arc.ends.head];
  }
  void link_new_arcs();
  bool watch_beside_moves();
  void watch_all_near(Int128 near);
  Outcome sweep(const Limits& limits, std::uint64_t most_pivots);
  void find_candidates(std::size_t begin, std::size_t end);

  const Network& network_;
  const std::vector<Int128>& costs_;
  SpanningTree& tree_;
  int threads_, max_sweeps_;
  std::vector<Neighbourhood> neighbourhoods_;
  std::vector<std::uint32_t> next_end_;
  std::vector<Watched> watched_;
  std::vector<std::vector<std::uint32_t>> parts_;  // Of the next list, as threads find them.
  std::vector<std::uint64_t> candidates_;  // A rank in the high half, and a place in `watched_`.
  std::uint64_t pivots_ = 0;
};

}  // namespace bdd
