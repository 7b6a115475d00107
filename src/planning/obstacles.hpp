// What stands in the way of serving everyone and keeping the rules.
#pragma once

#include "bdd/result.hpp"
#include "src/base/limits.hpp"
#include "src/planning/ruled_problem.hpp"

namespace bdd::planning {

// A shortage is added up in float64 on the original model, and so is a proof.
struct Obstacle {
  Shortage shortage;
  std::string message;
};

// Makes the result infeasible, and takes any plan and prices out of it.
void report_obstacle(const Obstacle& obstacle, TransportResult& result);

// Least loads that exceed all the capacity that their suppliers may have.
std::optional<Obstacle> overdrawn_least_loads(const RuledProblem& ruled);

struct Obstacles {
  std::optional<Obstacle> unfilled, unserved;  // The second only counts without the first.
  Int128 least_unmet = 0;
  std::uint64_t pivots = 0;
};

// By a solve in which travel is free, from any flows. No least load may be overdrawn. Returns
// nothing if a limit stops it.
std::optional<Obstacles> find_obstacles(const RuledProblem& ruled, const WarmStart& start,
                                        const Limits& limits);

// The most that these sites could get if there were no others, and what they need.
ShortGroup measure_group(const RuledProblem& ruled, std::vector<std::uint32_t> sites);

}  // namespace bdd::planning
