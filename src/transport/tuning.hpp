// Every number that steers a transportation solve. They change its speed, and never its optimum, so
// tests may set them to reach rare paths on small problems. The two that the kernels compile in are
// kBorderFreedom and kIdleArcWeight.
#pragma once

#include <cstddef>
#include <cstdint>

#include "src/network/tuning.hpp"

namespace bdd::transport {

struct Tuning {
  struct WorkingSet {
    // Candidates for each site, and as many more for every two suppliers that it needs.
    int candidates = 4;
    int candidates_after_stall = 6;
    // The rounds' cost of unmet demand, in typical costs. Prices in a short area rise to it, and
    // float32 must still tell arcs apart there. Where nothing is short, no price gets that high.
    double max_shortage_cost = 32, never_reached_cost = 1e4;
  } working_set;

  struct Restarts {
    // Nothing proves that inexact blocks converge, so that many pricings without gain halve the
    // steps.
    int local_steps = 10, max_pricings_without_gain = 6;
    // Steps between pricings grow up to the longest interval, and later with the steps so far.
    double shortest_interval = 20, interval_growth = 1.3, longest_interval = 90,
           interval_part = 0.07;
    // A bound this far below the best shows prices that have outrun the working set. They then look
    // as if they needed larger steps, which would tear the next set up still more.
    double overshoot = 0.002;
    // The first primal weight is measured on this many sites. It is timid, since all prices
    // overshoot while there are no flows, so a start with flows multiplies it.
    std::size_t weight_sample = 64;
    double resumed_weight = 5;
    double min_weight = 1e-7, max_weight = 1e5, max_imbalance = 16;

    // The finish takes over once so few arcs gain or lose their flow from one pricing to the next.
    // Pivots are cheaper in a problem of fewer rows, so there it takes over sooner.
    double settled_part = 0.07, max_settled_part = 0.12, large_problem = 16'000;
    // Once steps times the root of the smaller side exceed this, the flows have come far, the tree
    // has huge branches, and pivots are expensive.
    double long_run = 1e5;
    // Among tied arcs the flows never settle. A long run also ends when so many pricings add less
    // than this part of the bound's whole gain.
    std::size_t level_pricings = 3;
    double level_gain = 1e-5;
    // Prices cross a map in about as many steps as it is wide. Far beyond that, the rounds have
    // stalled, and the finish is the quicker way. The second is for rounds on sampled arcs.
    double steps_per_width = 40, short_steps_per_width = 5;
  } restarts;

  struct Finish {
    // How many arcs a pass may add to a site. It doubles for one that needs very many suppliers.
    int first_candidates = 4, max_candidates = 1 << 12;
    double unmet_cost_growth = 8;
    // About what it takes to get rid of one.
    std::uint64_t pivots_per_artificial_arc = 12;
    // A site rests if its one way leads by this part of the typical cost.
    double resting_lead = 0.1;
    // An inner solve ends once a pass adds no more arcs than this part of the sites.
    double part_left_to_enter = 0;
    SimplexTuning simplex;
  } finish;

  struct Starts {
    // A warm start is given up after a pivot for each node of the larger side, or this many for
    // each of the smaller if that is less, and a few spare.
    std::uint64_t pivots_per_node = 10, spare_pivots = 100;
    int warm_candidates = 8;
    // An earlier optimum is set aside if the amounts have changed by this part of the demand.
    double max_warm_change = 0.015;

    // The mirrored start is for sites that need this many suppliers each.
    std::size_t min_suppliers_to_a_site = 300;

    // The merged start's groups hold at most as many sites as there are to a supplier, within these
    // limits. It goes down to a problem of so many sites.
    std::size_t min_group_size = 5, max_group_size = 8, min_merged_sites = 500;
    // It is for this many sites to a supplier; from the second number on, even if an option asks
    // for rounds. It is also for blocks of places that are under so many groups wide.
    double min_sites_to_a_supplier = 5, sites_too_many_for_rounds = 3000, max_thin_width = 1.2;
    int refined_candidates = 2;
    // A table's sites are grouped anew if the refined point has this many arcs to a site.
    double misfit_arcs = 1.15;
    // A level with so many suppliers to a site is mirrored, so that they are merged next.
    double mirrored_level = 1.5;
    // Finish::part_left_to_enter on a coarse level, and before the maximum flow.
    double left_on_a_level = 0.01, left_before_max_flow = 1e-4;

    // The demand that others bring to a site's candidates, over their capacity, at which a problem
    // is contended. It is about 1 on maps and random costs, and in the hundreds between two clouds
    // of points that lie apart.
    double contention = 10;
    std::size_t min_contended_sites = 200, contention_sample = 128;
    // The largest sample keeps one arc in 16, or fewer, to stay within a few hundred megabytes.
    std::size_t first_arc_stride = 16, next_arc_stride = 4;
    double max_sampled_arcs = 2e7;
  } starts;

  // How `subgradient` solves its blocks: steps between pricings, which grow by half, and the
  // pricings.
  struct BlockSolves {
    int first_steps = 30, max_steps = 200, max_pricings = 12;
  } block_solves;

  // For a small change to a tall problem whose favourite arcs are known. Pricing is then so quick
  // that all sites begin at rest, and the network holds only those that have wanted to move.
  void suit_quick_pricing() {
    starts.refined_candidates = 0;
    starts.pivots_per_node = 100;
    finish.resting_lead = 0;
    finish.first_candidates = 1;
    finish.simplex.first_penalty = finish.simplex.watched_part = 1;
  }
};

}  // namespace bdd::transport
