// What a result shows to be wrong with the data.
#pragma once

#include <string>
#include <vector>

#include "bdd/result.hpp"
#include "src/arcs/arc_source.hpp"

namespace bdd::transport {

std::vector<std::string> data_warnings(const TransportProblem& problem, const ArcSource& arcs,
                                       const TransportResult& result);

}  // namespace bdd::transport
