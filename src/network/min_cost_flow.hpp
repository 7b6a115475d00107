#pragma once

#include <cstdint>
#include <vector>

#include "src/base/limits.hpp"
#include "src/model/flow_network.hpp"

namespace bdd {

struct FlowSolution {
  Status status = Status::optimal;  // Or `infeasible`, `unbounded`, or that of a limit.
  std::vector<double> flows;        // By arc. They keep their bounds, whatever the status.
  // By node, with the last at zero. If infeasible, they are 1 higher on a set of nodes that must
  // send out more than they can get.
  std::vector<double> potentials;
  std::vector<double> ray;  // If unbounded: by arc, cycles of negative cost that nothing limits.
  std::uint64_t pivots = 0;
};

// The primal network simplex, from a tree of artificial arcs at a prohibitive cost. It works in
// whole numbers, and so needs no tolerance; only a shortage within the rounding of the amounts is
// forgiven. No lower bound may exceed its upper.
FlowSolution min_cost_flow(const FlowNetwork& network, const Limits& limits, int threads);

}  // namespace bdd
