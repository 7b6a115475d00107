#pragma once

#include <string>

#include "bdd/problem.hpp"
#include "bdd/result.hpp"
#include "src/io/results/flow_totals.hpp"

namespace bdd::report {

// A site's name and id, or its id alone.
std::string label_of(const Sites& sites, std::size_t site);

bool has_map(const TransportProblem& problem);
// The map's controls, its data and its script.
std::string map_html(const TransportProblem& problem, const TransportResult& result,
                     const FlowTotals& totals, const std::string& unit, int threads);

}  // namespace bdd::report
