#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/io/output_file.hpp"
#include "src/io/programs/program_files.hpp"
#include "src/model/minimisation.hpp"

namespace bdd {
namespace {

// Short names also keep to the columns of fixed form, for readers that guess the form by line.
void write_entry(OutputFile& file, std::string_view type, std::string_view first,
                 std::string_view second, double value) {
  file.write(fmt::format(" {:2} {:8}  {:8}  {}\n", type, first, second, value));
}

void write_bounds(OutputFile& file, std::string_view name, double lower, double upper) {
  if (lower == upper) return write_entry(file, "FX", "BND", name, lower);
  if (std::isinf(lower)) {
    file.write(fmt::format(" {} BND       {}\n", std::isinf(upper) ? "FR" : "MI", name));
  } else if (lower != 0 || upper < 0) {
    write_entry(file, "LO", "BND", name, lower);
  }
  if (!std::isinf(upper)) write_entry(file, "UP", "BND", name, upper);
}

}  // namespace

std::vector<std::string> portable_names(std::vector<std::string> names, char letter) {
  for (std::string& name : names) {
    std::replace_if(
        name.begin(), name.end(), [](unsigned char c) { return c <= ' ' || c == '\\'; }, '_');
    if (name[0] == '*' || name[0] == '$' || name[0] == '\'') name.insert(0, 1, letter);
  }
  if (!IdIndex(names).update()) return names;
  for (std::size_t k = 0; k < names.size(); ++k) names[k] = letter + std::to_string(k + 1);
  return names;
}

void write_mps(const LinearProgram& program, const std::string& path) {
  const auto rows = portable_names(program.all_row_names(), 'r');
  const auto columns = portable_names(program.all_variable_names(), 'x');
  std::string objective = "cost";
  while (std::count(rows.begin(), rows.end(), objective) > 0) objective += '_';

  OutputFile file(path);
  file.write(fmt::format("NAME          model\n{}ROWS\n N  {}\n",
                         program.maximize ? "OBJSENSE\n    MAX\n" : "", objective));
  const auto has_lower = [&](std::size_t i) { return program.row_lower[i] > -kInfiniteBound; };
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (program.row_lower[i] > program.row_upper[i]) {
      throw InputError(
          fmt::format("{}: MPS cannot hold the row '{}', whose bounds cross", path, rows[i]));
    }
    const char type = program.row_lower[i] == program.row_upper[i] ? 'E' : has_lower(i) ? 'G' : 'L';
    file.write(fmt::format(" {}  {}\n", type, rows[i]));
  }
  file.write("COLUMNS\n");
  for (std::size_t j = 0; j < columns.size(); ++j) {
    if (program.cost[j] != 0 || program.matrix.starts[j] == program.matrix.starts[j + 1]) {
      write_entry(file, "", columns[j], objective, program.cost[j]);
    }
    for_each_entry(program.matrix, j, [&](std::uint32_t i, double a) {
      write_entry(file, "", columns[j], rows[i], a);
    });
  }
  file.write("RHS\n");
  if (program.constant != 0) write_entry(file, "", "RHS", objective, -program.constant);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double side = has_lower(i) ? program.row_lower[i] : std::min(program.row_upper[i], 1e30);
    if (side != 0) write_entry(file, "", "RHS", rows[i], side);
  }
  file.write("RANGES\n");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double width = with_infinity(program.row_upper[i]) - with_infinity(program.row_lower[i]);
    if (width > 0 && !std::isinf(width)) write_entry(file, "", "RNG", rows[i], width);
  }
  file.write("BOUNDS\n");
  for (std::size_t j = 0; j < columns.size(); ++j) {
    write_bounds(file, columns[j], with_infinity(program.lower[j]),
                 with_infinity(program.upper[j]));
  }
  if (!program.quadratic.empty()) file.write("QUADOBJ\n");
  for (std::size_t j = 0; j < program.quadratic.size(); ++j) {
    if (program.quadratic[j] != 0)
      write_entry(file, "", columns[j], columns[j], program.quadratic[j]);
  }
  file.write("ENDATA\n");
  file.commit();
}

}  // namespace bdd
