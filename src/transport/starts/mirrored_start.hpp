#pragma once

#include <optional>

#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// Where each site needs very many suppliers, a few arcs a site hold no plan. This solves the
// problem with the two sides exchanged, which has the same best flows. Empty for other shapes.
// `sites` counts those with demand.
std::optional<WarmStart> mirrored_start(const PreparedProblem& prepared, std::size_t sites);

}  // namespace bdd::transport
