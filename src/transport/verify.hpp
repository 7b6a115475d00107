#pragma once

#include <string>
#include <vector>

#include "bdd/problem.hpp"
#include "bdd/result.hpp"

namespace bdd::transport {

// What `verify` returns, for a valid problem.
std::vector<std::string> find_faults(const TransportProblem& problem, const TransportResult& result,
                                     int threads);

}  // namespace bdd::transport
