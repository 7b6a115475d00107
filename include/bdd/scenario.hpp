#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

/// A question of the form "what if": a transportation problem with some changes, made in order.
struct Scenario {
  struct Change {
    /// The first two set the amount of `site`. The scales multiply all amounts of their side. A
    /// capacity of 0 closes the supplier: its least load and extra capacity go too.
    enum class Kind { capacity, demand, demand_scale, capacity_scale, radius, unmet_cost };

    Kind kind;
    double value;
    std::uint32_t site = 0;
  };

  std::string name;
  std::vector<Change> changes;
};

/// A scenario for each supplier, named by its id, in which it has no capacity.
std::vector<Scenario> close_each(const TransportProblem& problem);

}  // namespace bdd
