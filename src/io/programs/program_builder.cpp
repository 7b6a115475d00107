#include "src/io/programs/program_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
#include "src/base/text.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/numbers.hpp"

namespace bdd {

std::uint32_t ProgramBuilder::variable(std::string_view name) {
  if (last_variable_ < marks_.size() && variables_.list()[last_variable_] == name)
    return last_variable_;
  const std::uint32_t number = last_variable_ = variables_.number(name);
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
  program.matrix.add(row, finite(value));
  sources_.push_back(
      {variable, static_cast<std::uint32_t>(std::min<std::uint64_t>(lines_.line(), UINT32_MAX))});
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

void ProgramBuilder::sort_entries() {
  const auto by_variable = [](const Source& a, const Source& b) { return a.variable < b.variable; };
  if (std::is_sorted(sources_.begin(), sources_.end(), by_variable)) return;
  std::vector<std::uint32_t> order(sources_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return by_variable(sources_[a], sources_[b]);
  });
  sources_ = picked(sources_, order);
  program.matrix.indices = picked(program.matrix.indices, order);
  program.matrix.values = picked(program.matrix.values, order);
}

void ProgramBuilder::build_matrix() {
  if (sources_.size() > kMaxSites)
    throw InputError(lines_.path() + ": the program has more than 2^30 non-zeros");
  sort_entries();
  SparseMatrix& matrix = program.matrix;
  matrix.rows = static_cast<std::uint32_t>(program.row_lower.size());
  matrix.starts.reserve(marks_.size() + 1);
  std::vector<std::uint32_t> last_variable(matrix.rows, UINT32_MAX);
  std::size_t at = 0, kept = 0;
  for (std::uint32_t j = 0; j < marks_.size(); ++j) {
    for (; at < sources_.size() && sources_[at].variable == j; ++at) {
      const std::uint32_t row = matrix.indices[at];
      if (std::exchange(last_variable[row], j) == j) {
        throw InputError(fmt::format("{}:{}: the entry of '{}' in the row '{}' is repeated",
                                     lines_.path(), sources_[at].line, variables_.list()[j],
                                     rows_.list()[row]));
      }
      if (matrix.values[at] == 0) continue;
      matrix.indices[kept] = row;
      matrix.values[kept++] = matrix.values[at];
    }
    matrix.starts.push_back(kept);
  }
  matrix.indices.resize(kept);
  matrix.values.resize(kept);
  sources_ = std::vector<Source>();
}

std::vector<std::string> ProgramBuilder::take_row_names() {
  std::vector<std::pair<std::size_t, std::string>> made_up;
  for (std::size_t i = 0; i < rows_.list().size(); ++i) {
    if (rows_.list()[i][0] != '\n') continue;
    std::string& name = made_up.emplace_back(i, rows_.list()[i]).second;
    for (name[0] = 'R'; rows_.find(name);) name += '_';
  }
  std::vector<std::string> names = rows_.take();
  for (auto& [i, name] : made_up) names[i] = std::move(name);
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
  program.variable_names = variables_.take();
  program.row_names = take_row_names();
  // Spare room in recycled memory would count against the solve.
  for (auto* numbers : {&program.matrix.values, &program.cost, &program.lower, &program.upper,
                        &program.row_lower, &program.row_upper})
    numbers->shrink_to_fit();
  for (auto* names : {&program.variable_names, &program.row_names}) names->shrink_to_fit();
  try {
    validate(program);
  } catch (const InputError& error) {
    throw InputError(lines_.path() + ": " + error.what());
  }
  return std::move(program);
}

}  // namespace bdd
