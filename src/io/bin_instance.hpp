#pragma once

#include <string>

#include "bdd/problem.hpp"

namespace bdd {

TransportProblem read_bin(const std::string& path, int threads);
void write_bin(const TransportProblem& problem, const std::string& path, int threads);

}  // namespace bdd
