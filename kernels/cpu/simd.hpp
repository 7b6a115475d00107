// The vector kernels, compiled once for each instruction set. All give the same bits.
#pragma once

#include <cstdint>
#include <string_view>

#include "kernels/arcs.hpp"
#include "kernels/cpu/pricing/prefilter.hpp"
#include "kernels/lp/view.hpp"
#include "kernels/transport/layout.hpp"

namespace bdd::cpu {

struct SimdKernels {
  const char* name;
  // Takes `steps` steps, the first of which is number `steps_before` since the anchor.
  void (*advance)(const BlockView& block, int steps_before, int steps);
  // These two list the suppliers that may beat each of up to `kBatch` probes' limits. The first
  // returns the number of groups that it opened. The second starts from those that pass `all`, and
  // fails if they are too many.
  int (*prefilter_one_by_one)(const SiteTreeView& tree, const Prefilter& prefilter,
                              const Probe* probes, int count, Passed& passed);
  bool (*prefilter_together)(const SiteTreeView& tree, const Prefilter& prefilter, const Probe& all,
                             int longest_list, const Probe* probes, int count, Passed& passed);
  void (*cost_passed)(const SiteTreeView& tree, const Point* from, const Passed& passed,
                      double* costs);
  // `floors` holds the least price under each entry of the tree.
  void (*price_tree)(const ArcsView& arcs, const double* floors, std::uint32_t site,
                     CheapestCandidates& candidates);
  void (*price_table)(const ArcsView& arcs, const double* prices, double least_price,
                      std::uint32_t site, CheapestCandidates& candidates);

  // The two halves of a step on a general LP.
  using HalfStep = void (*)(const lp::BlockView& block, lp::PositionRange positions,
                            lp::HalfStep step);
  HalfStep step_lp_columns, step_lp_rows;
};

// `name` is auto, avx512, avx2 or portable. Null if this processor lacks the instructions.
const SimdKernels* find_simd_kernels(std::string_view name);

}  // namespace bdd::cpu
