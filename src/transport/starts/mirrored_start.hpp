#pragma once

#include "src/transport/starts/inner_solve.hpp"
#include "src/transport/starts/starts.hpp"

namespace bdd::transport {

// Solves the problem with its two sides exchanged, which has the same best flows.
InnerResult solve_mirrored(const PreparedProblem& prepared, const Device& device, Monitor& monitor);

// Where each site needs very many suppliers, a few arcs a site hold no plan. Otherwise empty.
std::optional<Start> mirrored_start(const PreparedProblem& prepared, const Device& device,
                                    const BlockList& blocks, Monitor& monitor);

}  // namespace bdd::transport
