#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "src/base/limits.hpp"
#include "src/network/adjacency.hpp"
#include "src/network/watch_list.hpp"

namespace bdd {

// Finds arcs of negative reduced cost and brings them into the tree. Near the optimum few can
// enter, so it seldom looks at all: only at those beside the nodes that moved, or, if too many
// did, at a watch list of those whose reduced cost was already small.
class PivotSearch {
 public:
  enum class Outcome { optimal, unbounded, stopped };

  // Keeps the references. Arcs may be added to the network and `costs`, and it turns full ones
  // round in both.
  PivotSearch(Network& network, std::vector<Int128>& costs, SpanningTree& tree, int threads,
              const SearchTuning& tuning)
      : priced_{network, costs, tree},
        network_(network),
        costs_(costs),
        tree_(tree),
        threads_(threads),
        tuning_(tuning) {}
  PivotSearch(const PivotSearch&) = delete;
  PivotSearch& operator=(const PivotSearch&) = delete;

  // Watches the arcs whose reduced cost is below `near`. While there are artificial arcs, nearly
  // optimal counts as optimal.
  Outcome run(Int128 near, const Limits& limits, std::uint64_t most_pivots);
  // For when the costs have changed.
  void drop_watch_list() { sweeps_left_ = 0; }
  std::uint64_t pivots() const { return pivots_; }

 private:
  // So many parts of a list are searched at once, whatever the number of threads.
  static constexpr std::size_t kPartsAtOnce = 8;

  struct Budget {
    const Limits& limits;
    std::uint64_t most_pivots;
  };

  bool list_beside_moves();
  bool list_all_near(Int128 near);
  // These return nothing if the search goes on.
  std::optional<Outcome> sweep_while_it_pays(const Budget& budget, std::uint64_t pivots_at_start);
  std::optional<Outcome> sweep(WatchList& list, const std::vector<std::size_t>& parts,
                               const Budget& budget);
  std::optional<Outcome> pivot_on(WatchList& list, const WatchList::Candidates& candidates,
                                  const Budget& budget);

  PricedArcs priced_;
  Network& network_;
  std::vector<Int128>& costs_;
  SpanningTree& tree_;
  int threads_;
  SearchTuning tuning_;
  double sweeps_left_ = 0;  // Before `near_` is made anew.
  // The numbers of arcs at the last exact look, and when `near_` was last brought up to date.
  std::size_t seen_arcs_ = 0, watched_arcs_ = 0;
  Adjacency adjacency_{priced_.network, tree_};
  WatchList near_{priced_, tuning_}, beside_moves_{priced_, tuning_};
  std::vector<std::uint32_t> listed_;
  std::array<WatchList::Candidates, kPartsAtOnce> candidates_;
  std::uint64_t pivots_ = 0, pivots_at_compaction_ = 0;
};

}  // namespace bdd
