#pragma once

#include "bdd/problem.hpp"
#include "bdd/result.hpp"

namespace bdd::planning {

// As transport::find_faults, to which it hands a problem whose rules do not matter.
std::vector<std::string> find_faults(const TransportProblem& problem, const TransportResult& result,
                                     int threads);

}  // namespace bdd::planning
