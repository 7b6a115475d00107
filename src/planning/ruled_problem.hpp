#pragma once

#include "kernels/cpu/simd.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/model/rules.hpp"
#include "src/network/amounts.hpp"
#include "src/planning/tuning.hpp"

namespace bdd::planning {

// A problem with rules, with all its amounts in one exact unit. It keeps the references.
struct RuledProblem {
  // `order` lists the demand sites so that neighbours lie together; those that it lacks follow.
  RuledProblem(const TransportProblem& problem, const ArcSource& arcs,
               const cpu::SimdKernels& kernels, int threads,
               const std::vector<std::uint32_t>& order = {}, const Tuning& tuning = {});

  Int128 pair_limit(std::uint32_t site, std::uint32_t supplier) const;

  const TransportProblem& problem;
  const ArcSource& arcs;
  const cpu::SimdKernels& kernels;
  int threads;
  Tuning tuning;
  double typical_cost;
  RuleIndex index;
  std::vector<std::vector<std::uint32_t>> sites_of_group;

  // What a least load makes a supplier add is counted as capacity, and no longer as extra. If the
  // extra or the budget cannot cover that, they are negative.
  ExactAmounts amounts;
  std::vector<Int128> least, forced, extra, group_limits, pair_limits;
  Int128 budget = 0;
};

}  // namespace bdd::planning
