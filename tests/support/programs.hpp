#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "tests/support/files.hpp"

namespace bdd::test {

constexpr double kFree = INFINITY;

// From the text of a CPLEX LP file, or of the format that `name` ends in.
LinearProgram program_from(const std::string& text, const std::string& name = "a.lp",
                           std::string* warnings = nullptr);

// Up to four variables and rows with small whole numbers, and bounds of every kind.
LinearProgram draw_program(std::uint64_t seed);

struct Enumerated {
  Status status;
  double objective;
};

// Tries every vertex of the program within a large box, and then within a larger one.
Enumerated enumerate_vertices(const LinearProgram& program);

// Expects this optimum to 1e-5, and a result that `verify` accepts.
LpResult expect_optimum(const LinearProgram& program, double optimum,
                        const SolveOptions& options = {});
void expect_enumerated_answer(const LinearProgram& program, const SolveOptions& options);

}  // namespace bdd::test
