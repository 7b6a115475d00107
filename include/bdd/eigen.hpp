// For programs that use Eigen. No other header of the library includes it.
#pragma once

#include <Eigen/SparseCore>

#include "bdd/linear_program.hpp"

namespace bdd {

/// Takes any sparse matrix or expression, in either storage order.
template <class Derived>
SparseMatrix from_eigen(const Eigen::SparseMatrixBase<Derived>& matrix) {
  using ByColumn = Eigen::SparseMatrix<double, Eigen::ColMajor, typename Derived::StorageIndex>;
  const ByColumn by_column = matrix.derived().template cast<double>();
  SparseMatrix copy;
  copy.rows = static_cast<std::uint32_t>(by_column.rows());
  for (Eigen::Index column = 0; column < by_column.cols(); ++column) {
    for (typename ByColumn::InnerIterator entry(by_column, column); entry; ++entry) {
      copy.add(static_cast<std::uint32_t>(entry.row()), entry.value());
    }
    copy.end_column();
  }
  return copy;
}

inline Eigen::SparseMatrix<double> to_eigen(const SparseMatrix& matrix) {
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(matrix.values.size());
  for (std::uint32_t column = 0; column < matrix.columns(); ++column) {
    for (auto at = matrix.starts[column]; at < matrix.starts[column + 1]; ++at) {
      entries.emplace_back(matrix.indices[at], column, matrix.values[at]);
    }
  }
  Eigen::SparseMatrix<double> copy(matrix.rows, matrix.columns());
  copy.setFromTriplets(entries.begin(), entries.end());
  return copy;
}

/// Minimise `cost' x` such that `row_lower <= matrix x <= row_upper` and `lower <= x <= upper`.
template <class Derived>
LinearProgram make_linear_program(const Eigen::VectorXd& cost,
                                  const Eigen::SparseMatrixBase<Derived>& matrix,
                                  const Eigen::VectorXd& row_lower,
                                  const Eigen::VectorXd& row_upper, const Eigen::VectorXd& lower,
                                  const Eigen::VectorXd& upper) {
  LinearProgram program;
  program.matrix = from_eigen(matrix);
  program.cost.assign(cost.begin(), cost.end());
  program.row_lower.assign(row_lower.begin(), row_lower.end());
  program.row_upper.assign(row_upper.begin(), row_upper.end());
  program.lower.assign(lower.begin(), lower.end());
  program.upper.assign(upper.begin(), upper.end());
  return program;
}

}  // namespace bdd
