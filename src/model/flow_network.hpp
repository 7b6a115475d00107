#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bdd/linear_program.hpp"

namespace bdd {

// A least-cost circulation: each node's inflow is its outflow. A supply is an arc with equal
// bounds.
struct FlowNetwork {
  struct Arc {
    std::uint32_t tail, head;
    double lower, upper, cost;  // The bounds may be infinite.
  };

  std::uint32_t nodes = 0;
  std::vector<Arc> arcs;
};

// A program from `as_minimisation`, as the network that it is. The nodes are its rows, and a last
// one for the outside. The arcs are its variables, and then each row's activity.
struct RecognisedFlow {
  FlowNetwork network;
  std::vector<double> row_signs;

  // From the potentials of the nodes.
  std::vector<double> prices_of(const std::vector<double>& potentials) const;
};

// Finds one if, with some rows negated, each column has at most a 1 and a -1, and some has both.
std::optional<RecognisedFlow> recognise_flow(const LinearProgram& model);

}  // namespace bdd
