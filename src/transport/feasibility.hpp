#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/transport/shard.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/limits.hpp"
#include "src/network/plan.hpp"

namespace bdd::transport {

// How much demand can be served at all.
struct Feasibility {
  bool complete = false;  // False if a limit cut the search short; `flows` is then all there is.
  Int128 least_unmet = 0;
  std::vector<ExactFlow> flows;
  std::vector<std::uint32_t> short_sites, exhausted_suppliers;
};

// A shortfall that is only the rounding in fractional data is shaved off `amounts`.
Feasibility find_feasibility(const ArcSource& arcs, ExactAmounts& amounts,
                             const std::vector<ExactFlow>& start, const Limits& limits);

// Those of the arcs that have flow.
std::vector<ExactFlow> exact_flows(const std::vector<WorkingArc>& arcs,
                                   const ExactAmounts& amounts);

// Says what is short, where, and what would help.
std::string explain(const TransportProblem& problem, const Shortage& shortage);

}  // namespace bdd::transport
