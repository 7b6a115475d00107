#include "src/model/minimisation.hpp"

#include <algorithm>

namespace bdd {

LinearProgram as_minimisation(const LinearProgram& program) {
  LinearProgram model;
  model.matrix.rows = program.matrix.rows;
  model.matrix.indices.reserve(program.matrix.indices.size());
  model.matrix.values.reserve(program.matrix.values.size());
  const double sign = program.maximize ? -1 : 1;
  model.constant = sign * program.constant;
  for (std::uint32_t j = 0; j < program.matrix.columns(); ++j) {
    for_each_entry(program.matrix, j, [&](std::uint32_t row, double value) {
      if (value != 0) model.matrix.add(row, value);
    });
    model.matrix.end_column();
    model.cost.push_back(sign * program.cost[j]);
    if (!program.quadratic.empty()) model.quadratic.push_back(sign * program.quadratic[j]);
    model.lower.push_back(with_infinity(program.lower[j]));
    model.upper.push_back(with_infinity(program.upper[j]));
  }
  for (std::uint32_t i = 0; i < program.matrix.rows; ++i) {
    model.row_lower.push_back(with_infinity(program.row_lower[i]));
    model.row_upper.push_back(with_infinity(program.row_upper[i]));
  }
  return model;
}

Minimisation::Minimisation(const LinearProgram& program) : program_(program) {
  const std::vector<double>& entries = program.matrix.values;
  bool in_form = !program.maximize && std::count(entries.begin(), entries.end(), 0.0) == 0;
  for (const auto* bounds :
       {&program.lower, &program.upper, &program.row_lower, &program.row_upper}) {
    for (const double bound : *bounds) in_form = in_form && with_infinity(bound) == bound;
  }
  if (!in_form) copy_ = as_minimisation(program);
}

LinearProgram restricted(const LinearProgram& model, const std::vector<std::uint32_t>& rows,
                         const std::vector<std::uint32_t>& columns) {
  LinearProgram part;
  part.matrix.rows = static_cast<std::uint32_t>(rows.size());
  std::vector<std::uint32_t> new_row(model.matrix.rows, part.matrix.rows);
  for (std::uint32_t k = 0; k < rows.size(); ++k) new_row[rows[k]] = k;
  for (const std::uint32_t column : columns) {
    for_each_entry(model.matrix, column, [&](std::uint32_t row, double value) {
      if (new_row[row] < part.matrix.rows) part.matrix.add(new_row[row], value);
    });
    part.matrix.end_column();
  }
  part.cost = picked(model.cost, columns);
  if (!model.quadratic.empty()) part.quadratic = picked(model.quadratic, columns);
  part.lower = picked(model.lower, columns);
  part.upper = picked(model.upper, columns);
  part.row_lower = picked(model.row_lower, rows);
  part.row_upper = picked(model.row_upper, rows);
  return part;
}

std::vector<double> product(const SparseMatrix& matrix, const std::vector<double>& by_column) {
  std::vector<double> by_row(matrix.rows, 0);
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    if (by_column[j] == 0) continue;
    for_each_entry(matrix, j,
                   [&](std::uint32_t row, double a) { by_row[row] += a * by_column[j]; });
  }
  return by_row;
}

}  // namespace bdd
