#pragma once

#include <string>

#include "bdd/io.hpp"

namespace bdd {

Problem read_bin(const std::string& path, int threads);
void write_bin(const TransportProblem& problem, const std::string& path, int threads);
void write_bin(const LinearProgram& program, const std::string& path, int threads);

}  // namespace bdd
