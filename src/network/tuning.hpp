#pragma once

#include <cstddef>
#include <cstdint>

namespace bdd {

// These change how many pivots the network simplex takes, and never its optimum.
struct SearchTuning {
  // After this many sweeps the prices have moved far, and the watch list is made anew.
  int max_sweeps = 20;
  // A part of the list has so many arcs, times the root of the nodes, and offers its best so many.
  double part_breadth = 25;
  std::size_t max_candidates = SIZE_MAX;
};

struct SimplexTuning {
  // The penalty on an artificial arc starts at this part of the typical cost, and grows by this
  // factor. That disturbs the prices far less than a big M.
  double first_penalty = 1e-3, penalty_growth = 8;
  // Arcs are watched up to this part of the typical cost.
  double watched_part = 0.01;
  SearchTuning search{};
};

}  // namespace bdd
