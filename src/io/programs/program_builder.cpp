#include "src/io/programs/program_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"
#include "src/model/numbers.hpp"

namespace bdd {

std::uint32_t ProgramBuilder::variable(std::string_view name) {
  const std::uint32_t number = variables_.number(name);
  if (number == marks_.size()) {
    marks_.emplace_back();
    program.cost.push_back(0);
    program.lower.push_back(0);
    program.upper.push_back(kInfinity);
  }
  return number;
}

std::uint32_t ProgramBuilder::known_variable(std::string_view name) const {
  const auto number = variables_.find(name);
  if (!number) lines_.fail(fmt::format("the column '{}' is unknown", shortened(name)));
  return *number;
}

std::uint32_t ProgramBuilder::add_row(std::string_view name, double lower, double upper) {
  if (rows_.find(name)) lines_.fail(fmt::format("the row '{}' is repeated", shortened(name)));
  program.row_lower.push_back(lower);
  program.row_upper.push_back(upper);
  // No file can hold a name with a line break.
  return name.empty() ? rows_.number(fmt::format("\n{}", program.row_lower.size()))
                      : rows_.number(name);
}

double ProgramBuilder::finite(double value) const {
  if (const char* fault = coordinate_fault(value))
    lines_.fail(fmt::format("the coefficient {} {}", value, fault));
  return value;
}

void ProgramBuilder::add_entry(std::uint32_t row, std::uint32_t variable, double value) {
  entries_.push_back({row, variable, finite(value), lines_.line()});
}

void ProgramBuilder::add_quadratic(std::uint32_t x, std::uint32_t y, double q) {
  if (q == 0) return;
  if (x != y) {
    lines_.fail(fmt::format(
        "the off-diagonal quadratic term {} * {} is not supported; the objective must be separable",
        variables_.list()[x], variables_.list()[y]));
  }
  program.quadratic.resize(program.cost.size(), 0);
  program.quadratic[x] += finite(q);
}

void ProgramBuilder::set_lower(std::uint32_t variable, double bound) {
  if (bound >= kInfiniteBound) lines_.fail("a lower bound may not be +infinity");
  program.lower[variable] = bound;
  marks_[variable].lower = true;
}

void ProgramBuilder::set_upper(std::uint32_t variable, double bound) {
  if (bound <= -kInfiniteBound) lines_.fail("an upper bound may not be -infinity");
  program.upper[variable] = bound;
  marks_[variable].upper = true;
}

void ProgramBuilder::mark_integer(std::uint32_t variable, bool binary_unless_bounded) {
  marks_[variable].integer = true;
  marks_[variable].binary |= binary_unless_bounded;
}

void ProgramBuilder::build_matrix() {
  const auto by_variable = [](const Entry& a, const Entry& b) { return a.variable < b.variable; };
  if (!std::is_sorted(entries_.begin(), entries_.end(), by_variable)) {
    std::stable_sort(entries_.begin(), entries_.end(), by_variable);
  }
  SparseMatrix& matrix = program.matrix;
  matrix.rows = static_cast<std::uint32_t>(program.row_lower.size());
  std::vector<std::size_t> last_variable(matrix.rows, SIZE_MAX);
  auto entry = entries_.begin();
  for (std::size_t j = 0; j < marks_.size(); ++j) {
    for (; entry != entries_.end() && entry->variable == j; ++entry) {
      if (std::exchange(last_variable[entry->row], j) == j) {
        throw InputError(fmt::format("{}:{}: the entry of '{}' in the row '{}' is repeated",
                                     lines_.path(), entry->line, variables_.list()[j],
                                     rows_.list()[entry->row]));
      }
      if (entry->value != 0) matrix.add(entry->row, entry->value);
    }
    matrix.end_column();
  }
}

std::vector<std::string> ProgramBuilder::row_names() const {
  std::vector<std::string> names = rows_.list();
  for (std::string& name : names) {
    if (name[0] != '\n') continue;
    for (name[0] = 'R'; rows_.find(name);) name += '_';
  }
  return names;
}

LinearProgram ProgramBuilder::finish(const TextFormat& format) {
  build_matrix();
  std::size_t integers = 0;
  std::vector<std::string_view> freed;
  for (std::size_t j = 0; j < marks_.size(); ++j) {
    const Marks& marks = marks_[j];
    integers += marks.integer ? 1 : 0;
    if (marks.binary && !marks.lower && !marks.upper) program.upper[j] = 1;
    if (program.upper[j] < 0 && !marks.lower) {
      program.lower[j] = -kInfinity;
      freed.push_back(variables_.list()[j]);
    }
  }
  if (format.on_warning && integers > 0) {
    format.on_warning(fmt::format("{}: {} integer variables are relaxed to continuous ones",
                                  lines_.path(), integers));
  }
  if (format.on_warning && !freed.empty()) {
    format.on_warning(
        fmt::format("{}: '{}' has a negative upper bound and no lower one, so that is taken as "
                    "-infinity ({} such in all)",
                    lines_.path(), freed.front(), freed.size()));
  }
  if (!program.quadratic.empty()) program.quadratic.resize(marks_.size(), 0);
  program.variable_names = variables_.list();
  program.row_names = row_names();
  try {
    validate(program);
  } catch (const InputError& error) {
    throw InputError(lines_.path() + ": " + error.what());
  }
  return std::move(program);
}

}  // namespace bdd
