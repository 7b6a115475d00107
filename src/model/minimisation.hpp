#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "bdd/linear_program.hpp"
#include "src/base/picked.hpp"
#include "src/base/portable.hpp"

namespace bdd {

inline double with_infinity(double bound) {
  return bound >= kInfiniteBound ? kInfinity : bound <= -kInfiniteBound ? -kInfinity : bound;
}

// A minimisation with true infinities and no zero among its entries. This is what the solver works
// on.
LinearProgram as_minimisation(const LinearProgram& program);

// The same, but a program that is in that form already is not copied, and must outlive this.
class Minimisation {
 public:
  explicit Minimisation(const LinearProgram& program);
  const LinearProgram& model() const { return copy_ ? *copy_ : program_; }

 private:
  const LinearProgram& program_;
  std::optional<LinearProgram> copy_;
};

inline bool is_linear(const LinearProgram& program) {
  return std::all_of(program.quadratic.begin(), program.quadratic.end(),
                     [](double q) { return q == 0; });
}
inline double quadratic_of(const LinearProgram& model, std::size_t column) {
  return model.quadratic.empty() ? 0 : model.quadratic[column];
}
inline double slope_at(const LinearProgram& model, std::size_t column, double value) {
  return model.cost[column] + quadratic_of(model, column) * value;
}

// The part of a program from `as_minimisation` that these rows and columns make up.
LinearProgram restricted(const LinearProgram& model, const std::vector<std::uint32_t>& rows,
                         const std::vector<std::uint32_t>& columns);

// Calls visit(row, value) for each entry of a column.
template <class Visit>
void for_each_entry(const SparseMatrix& matrix, std::size_t column, const Visit& visit) {
  for (auto at = matrix.starts[column], end = matrix.starts[column + 1]; at < end; ++at) {
    visit(matrix.indices[at], matrix.values[at]);
  }
}

inline double column_dot(const SparseMatrix& matrix, std::size_t column,
                         const std::vector<double>& by_row) {
  double sum = 0;
  for_each_entry(matrix, column, [&](std::uint32_t row, double a) { sum += a * by_row[row]; });
  return sum;
}

std::vector<double> product(const SparseMatrix& matrix, const std::vector<double>& by_column);

}  // namespace bdd
