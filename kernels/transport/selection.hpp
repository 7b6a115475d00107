// How pricing renews a row's working arcs, written once for every backend.
#pragma once

#include "kernels/arcs.hpp"

namespace bdd {

struct KeptArc {
  std::uint32_t supplier;
  float flow;  // In the steps' unit.
  double cost;
};

// A row's arcs so far. The last pricing's candidates come first.
struct OldArcs {
  const KeptArc* arcs;
  int count;
};

// At the new prices, the old candidates show how dear the new ones can be at most.
BDD_ANYWHERE double search_limit(OldArcs old, int max_count, const double* prices) {
  if (old.count < max_count) return kInfinity;
  double max_cost = 0;
  for (int k = 0; k < max_count; ++k) {
    max_cost = larger(max_cost, old.arcs[k].cost + prices[old.arcs[k].supplier]);
  }
  return max_cost * (1 + 1e-15) + 1e-300;  // The limit itself is excluded.
}

// The candidates, and then the other old arcs with flow. Returns their number; `merged` may be
// null.
BDD_ANYWHERE int merge_arcs(const Candidate* candidates, int found, OldArcs old, KeptArc* merged) {
  for (int k = 0; merged != nullptr && k < found; ++k) {
    merged[k] = {candidates[k].supplier, 0, candidates[k].cost};
  }
  int count = found;
  for (int at = 0; at < old.count; ++at) {
    if (!(old.arcs[at].flow > 0)) continue;
    int place = count;
    for (int k = 0; k < found; ++k)
      place = candidates[k].supplier == old.arcs[at].supplier ? k : place;
    if (merged != nullptr) merged[place] = old.arcs[at];
    count += place == count ? 1 : 0;
  }
  return count;
}

BDD_ANYWHERE double cheapest_way(const Candidate* candidates, int found, double unmet_cost) {
  return found > 0 ? smaller(candidates[0].value, unmet_cost) : unmet_cost;
}

}  // namespace bdd
