// Small problems as the blocks of one large one, so that on a card they share every launch.
#pragma once

#include <memory>
#include <vector>

#include "src/decompose/device.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// One problem's part in a stack. It keeps the references.
struct Layer {
  Layer(const TransportProblem& problem, const SolveOptions& options);

  // Whether its own solve would begin with rounds, and its arcs are few enough to list.
  bool fits() const;

  std::unique_ptr<ArcSource> arcs;
  Limits no_limits;
  PreparedProblem prepared;
  std::vector<std::uint64_t> first_arcs;  // Empty unless it fits.
  WarmStart start;
};

// Runs the rounds of all layers at once, and sets their starts. Returns the work that was done.
Summary run_stacked(const std::vector<Layer*>& layers, const SolveOptions& options,
                    const Device& device);

}  // namespace bdd::transport
