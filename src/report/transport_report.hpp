#pragma once

#include <string>

#include "bdd/problem.hpp"
#include "bdd/result.hpp"

namespace bdd::report {

// The result must fit the problem.
std::string transport_page(const TransportProblem& problem, const TransportResult& result,
                           int threads);

}  // namespace bdd::report
