// Every number that steers the finish of a problem with rules. None changes the optimum.
#pragma once

#include "src/network/tuning.hpp"

namespace bdd::planning {

struct Tuning {
  // Arcs that a site gets at the start, and at most in a pass. That doubles while it is too few.
  int candidates = 8, max_candidates = 1 << 12;
  // A site rests if its one way leads by this part of the typical cost.
  double resting_lead = 0.1;
  // A unit that breaks a least load or a group limit first costs this part of the typical cost. The
  // fine grows once a pass adds no more arcs than this part of the sites.
  double first_fine = 0.01, fine_growth = 4, part_left_to_enter = 0.05;
  // Beyond so many typical costs, it must be shown that the rules can be kept at all.
  double moderate_fine = 32;
  double unmet_cost_growth = 8;
  // An earlier result is set aside if it misses the amounts by this part of the demand, unless
  // there are so few sites that any start will do.
  std::size_t few_sites = 500;
  double max_warm_change = 0.05;
  SimplexTuning simplex{1e-3, 8, 0.05};
};

}  // namespace bdd::planning
