// General linear programs, and those with a separable convex quadratic objective.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

/// A bound of this size or more is infinite.
inline constexpr double kInfiniteBound = 1e20;

/// Stored by column. `bdd/eigen.hpp` converts from and to Eigen's matrices.
struct SparseMatrix {
  std::uint32_t rows = 0;
  std::vector<std::uint64_t> starts{0};  ///< Column j lies from `starts[j]` up to `starts[j + 1]`.
  std::vector<std::uint32_t> indices;    ///< Of rows; none twice in a column.
  std::vector<double> values;

  std::uint32_t columns() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  /// Adds an entry to the column that `end_column` will close.
  void add(std::uint32_t row, double value) {
    indices.push_back(row);
    values.push_back(value);
  }
  void end_column() { starts.push_back(indices.size()); }
  SparseMatrix transposed() const;
};

/// Optimise `constant + sum_j (cost_j x_j + quadratic_j x_j^2 / 2)` such that
/// `row_lower <= matrix x <= row_upper` and `lower <= x <= upper`.
struct LinearProgram {
  SparseMatrix matrix;
  std::vector<double> cost, lower, upper;
  std::vector<double> row_lower, row_upper;
  double constant = 0;
  bool maximize = false;

  /// Each of these may be empty.
  std::vector<double> quadratic;
  std::vector<std::string> variable_names, row_names;
  std::vector<std::string> groups;      ///< Variables of one group stay in one block.
  std::vector<std::string> warnings{};  ///< From its reader. A solve hands them on to its result.

  /// With no names, these are x1, x2, ... and r1, r2, ...
  std::vector<std::string> all_variable_names() const;
  std::vector<std::string> all_row_names() const;
};

/// Throws InputError, naming the variable or row and the cause, unless the program is well formed.
void validate(const LinearProgram& program);

/// Rows are d1, d2, ... and s1, s2, ...; variables are x1_2 for a flow and u1 for unmet demand.
LinearProgram to_linear_program(const TransportProblem& problem, int threads = 0);
/// The transportation problem with the same optimum, if the program is one. Its ids are row names.
std::optional<TransportProblem> to_transport_problem(const LinearProgram& program);

}  // namespace bdd
