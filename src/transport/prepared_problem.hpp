#pragma once

#include <optional>

#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "kernels/cpu/simd.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/limits.hpp"
#include "src/base/sum.hpp"
#include "src/network/amounts.hpp"
#include "src/transport/feasibility.hpp"
#include "src/transport/tuning.hpp"

namespace bdd::transport {

// A transportation problem made ready for one solve: all that follows from its amounts and options.
// It only borrows the arcs, and the blocks lie outside it, so scenarios of one map can share those.
// Every later phase reads it; none changes it.
struct PreparedProblem {
  PreparedProblem(const TransportProblem& problem, const ArcSource& arcs,
                  const SolveOptions& options, const Limits& limits, const Tuning& tuning = {});

  // Whether unmet demand is so costly that a maximum flow must say how much can be served.
  bool needs_feasibility() const { return unmet_cost.value_or(kInfinity) > moderate_unmet_cost; }
  // Runs that, if needed, from any flows. It completes the preparation.
  void settle_feasibility(const std::vector<ExactFlow>& flows);

  // Demand may go unmet only as far as it must, or, for a cost, as far as it pays.
  bool serves_enough(Int128 unmet) const { return unmet_cost || unmet <= least_unmet(); }
  Int128 least_unmet() const { return feasibility ? feasibility->least_unmet : 0; }
  // The mean demand over the mean capacity, of those that have any.
  double suppliers_to_a_site() const;
  int candidates_per_site() const;
  // Whether an option is about the rounds on the problem's own blocks, so that they should run.
  bool asks_for_rounds() const;
  // A guess at what its rounds and their pricing take on one CPU thread.
  double seconds_of_rounds() const;
  // Whether there are so many sites to a supplier that they are merged at once.
  bool is_tall() const;
  // Whether they may also be merged for another reason.
  bool may_merge_places() const { return may_merge() && !problem.costs && !asks_for_rounds(); }
  bool may_merge() const;
  // The suppliers' part of the bound at these prices. The sites' parts are then added to it.
  Sum bound_of_suppliers(const std::vector<double>& prices) const;
  // So that pricing never picks a supplier with no capacity.
  std::vector<double> with_closed_priced_out(std::vector<double> prices) const;
  cpu::Pricer pricer(const std::vector<double>& prices) const {
    return arcs.pricer(kernels, prices);
  }

  const TransportProblem& problem;
  const ArcSource& arcs;
  const SolveOptions& options;
  const Limits& limits;
  Tuning tuning;
  const cpu::SimdKernels& kernels;
  int threads;
  std::optional<double> unmet_cost;
  const WarmStart* warm_start;  // The options', unless it would only slow the solve.
  double typical_cost;
  ExactAmounts amounts;
  std::vector<double> open_capacity;       // As in `amounts`: zero if too small, and never huge.
  std::optional<Feasibility> feasibility;  // Not needed where unmet demand has a moderate cost.
  // What merged and mirrored problems charge, and what the rounds do. The finish raises it as
  // needed.
  double moderate_unmet_cost, first_unmet_cost;
};

}  // namespace bdd::transport
