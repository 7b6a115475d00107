// The text formats of general LPs. docs/formats.md lists their corner cases.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "bdd/io.hpp"
#include "src/io/input_file.hpp"

namespace bdd {

// `path` is only for messages.
LinearProgram parse_mps(const std::string& path, const Bytes& text, const TextFormat& format);
LinearProgram parse_cplex_lp(const std::string& path, const Bytes& text, const TextFormat& format);
LinearProgram parse_dimacs(const std::string& path, const Bytes& text, const TextFormat& format);

void write_mps(const LinearProgram& program, const std::string& path);
void write_dimacs(const TransportProblem& problem, const std::string& path);
// Throws InputError unless the program is a flow network.
void write_dimacs(const LinearProgram& program, const std::string& path);

// Names that free-form files can hold: spaces become underscores, and if that leaves two alike,
// all are numbered after `letter` instead.
std::vector<std::string> portable_names(std::vector<std::string> names, char letter);

}  // namespace bdd
