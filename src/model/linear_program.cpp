#include "bdd/linear_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

std::vector<std::string> or_numbered(std::vector<std::string> names, std::size_t count,
                                     char letter) {
  while (names.size() < count) names.push_back(letter + std::to_string(names.size() + 1));
  return names;
}

void validate_shape(const LinearProgram& p) {
  const SparseMatrix& a = p.matrix;
  if (a.starts.empty() || a.starts.front() != 0 || a.starts.back() != a.indices.size() ||
      a.indices.size() != a.values.size() || !std::is_sorted(a.starts.begin(), a.starts.end())) {
    throw InputError("the matrix's starts, indices and values do not fit together");
  }
  if (std::max<std::size_t>({a.rows, a.starts.size() - 1, a.values.size()}) > kMaxSites) {
    throw InputError("the program has more than 2^30 rows, variables or non-zeros");
  }
  const auto require = [&](std::size_t length, std::size_t wanted, const char* list) {
    if (length == wanted) return;
    throw InputError(fmt::format("the matrix is {} x {}, but there are {} {}", a.rows, a.columns(),
                                 length, list));
  };
  require(p.cost.size(), a.columns(), "costs");
  require(p.lower.size(), a.columns(), "lower bounds");
  require(p.upper.size(), a.columns(), "upper bounds");
  require(p.row_lower.size(), a.rows, "lower bounds on rows");
  require(p.row_upper.size(), a.rows, "upper bounds on rows");
  if (!p.quadratic.empty()) require(p.quadratic.size(), a.columns(), "quadratic terms");
  if (!p.groups.empty()) require(p.groups.size(), a.columns(), "groups");
  if (!p.variable_names.empty()) require(p.variable_names.size(), a.columns(), "variable names");
  if (!p.row_names.empty()) require(p.row_names.size(), a.rows, "row names");
  for (const auto* names : {&p.variable_names, &p.row_names}) {
    if (std::count(names->begin(), names->end(), "") > 0) throw InputError("a name is empty");
    if (const auto repeated = IdIndex(*names).update()) {
      throw InputError(fmt::format("the name '{}' is repeated", (*names)[*repeated]));
    }
  }
}

// Bounds that cross are no fault of form: they make the program infeasible.
const char* bounds_fault(double lower, double upper) {
  if (std::isnan(lower) || std::isnan(upper)) return "a bound is not a number";
  if (lower >= kInfiniteBound) return "the lower bound is +infinity";
  return upper <= -kInfiniteBound ? "the upper bound is -infinity" : nullptr;
}

}  // namespace

SparseMatrix SparseMatrix::transposed() const {
  SparseMatrix result{columns(), std::vector<std::uint64_t>(std::size_t{rows} + 1, 0),
                      std::vector<std::uint32_t>(indices.size()),
                      std::vector<double>(values.size())};
  for (const std::uint32_t row : indices) ++result.starts[row + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<std::uint64_t> next = result.starts;
  for (std::uint32_t column = 0; column < columns(); ++column) {
    for (auto at = starts[column]; at < starts[column + 1]; ++at) {
      const std::uint64_t place = next[indices[at]]++;
      result.indices[place] = column;
      result.values[place] = values[at];
    }
  }
  return result;
}

std::vector<std::string> LinearProgram::all_variable_names() const {
  return or_numbered(variable_names, matrix.columns(), 'x');
}

std::vector<std::string> LinearProgram::all_row_names() const {
  return or_numbered(row_names, matrix.rows, 'r');
}

void validate(const LinearProgram& program) {
  validate_shape(program);
  const SparseMatrix& a = program.matrix;
  std::vector<std::uint32_t> last_column(a.rows, a.columns());
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    const auto refuse = [&](const std::string& cause) {
      throw InputError(fmt::format("variable '{}': {}", program.all_variable_names()[j], cause));
    };
    const auto require_finite = [&](const char* what, double value) {
      if (const char* fault = coordinate_fault(value)) {
        refuse(fmt::format("the {} {} {}", what, value, fault));
      }
    };
    require_finite("cost", program.cost[j]);
    if (const char* fault = bounds_fault(program.lower[j], program.upper[j])) refuse(fault);
    const double quadratic = program.quadratic.empty() ? 0 : program.quadratic[j];
    require_finite("quadratic term", quadratic);
    if (program.maximize ? quadratic > 0 : quadratic < 0) {
      refuse(fmt::format("the quadratic term {} makes the program non-convex", quadratic));
    }
    for (auto at = a.starts[j]; at < a.starts[j + 1]; ++at) {
      require_finite("coefficient", a.values[at]);
      if (a.indices[at] >= a.rows) refuse("an entry lies outside the matrix");
      if (last_column[a.indices[at]] == j) refuse("an entry of the matrix is repeated");
      last_column[a.indices[at]] = j;
    }
  }
  for (std::uint32_t i = 0; i < a.rows; ++i) {
    if (const char* fault = bounds_fault(program.row_lower[i], program.row_upper[i])) {
      throw InputError(fmt::format("row '{}': {}", program.all_row_names()[i], fault));
    }
  }
  if (const char* fault = coordinate_fault(program.constant)) {
    throw InputError(fmt::format("the objective's constant {}", fault));
  }
}

}  // namespace bdd
