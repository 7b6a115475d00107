#pragma once

namespace bdd {

// These change how many pivots the network simplex takes, and never its optimum.
struct SimplexTuning {
  // The penalty on an artificial arc starts at this part of the typical cost, and grows by this
  // factor. That disturbs the prices far less than a big M.
  double first_penalty = 1e-3, penalty_growth = 8;
  // Arcs are watched up to this part of the typical cost.
  double watched_part = 0.01;
  // After this many sweeps the prices have moved far, and the watch list is made anew.
  int max_sweeps = 20;
};

}  // namespace bdd
