#include <filesystem>
#include <utility>

#include "bdd/error.hpp"
#include "bdd/io.hpp"
#include "src/base/memory.hpp"
#include "src/base/text.hpp"
#include "src/io/bin_instance.hpp"
#include "src/io/bin_sections.hpp"
#include "src/io/encoding.hpp"
#include "src/io/messages.hpp"
#include "src/io/programs/program_files.hpp"
#include "src/io/sites/table_folder.hpp"
#include "src/io/sites/tableau.hpp"

namespace bdd {
namespace {

// Of a path to be written, which is never gzipped.
std::string format_of(const std::string& path) {
  std::string extension = lower_case(std::filesystem::path(path).extension().string());
  if (extension.empty() || extension == ".bin" || extension == ".mps" || extension == ".min")
    return extension;
  throw InputError(path +
                   ": unknown format; give a .bin, .mps or .min file, or a folder for tables");
}

bool is_table(const std::string& extension) {
  for (const std::string_view known : {".csv", ".tsv", ".txt", ".xls", ".ods"}) {
    if (extension.rfind(known, 0) == 0) return true;  // Also .xlsx, and with :SHEET after it.
  }
  return false;
}

TransportProblem as_transport(const LinearProgram& program, const std::string& path) {
  std::optional<TransportProblem> problem = to_transport_problem(program);
  if (!problem) throw InputError(path + ": the program is not a plain transportation problem");
  return *std::move(problem);
}

}  // namespace

Problem read_problem(const std::string& path, const TextFormat& format, int threads) {
  std::error_code unreadable;  // Reading the file will say why.
  if (std::filesystem::is_directory(path, unreadable))
    return read_table_folder(path, format, threads);
  const std::string extension = extension_of(path);
  if (is_table(extension) && !starts_as_bin(path)) return read_tableau(path, format);
  const auto parse = extension == ".mps" || extension == ".qps" ? parse_mps
                     : extension == ".lp"                       ? parse_cplex_lp
                     : extension == ".min"                      ? parse_dimacs
                                                                : nullptr;
  if (parse == nullptr) {
    Problem problem = read_bin(path, threads);
    for (const std::string& warning :
         std::visit([](const auto& kind) { return kind.warnings; }, problem))
      warn(format, warning);
    return problem;
  }
  std::vector<std::string> warnings;
  const TextFormat keeping = keeping_warnings(format, warnings);
  Bytes text = read_text(path, keeping);
  const std::size_t size = text.view.size();
  require_memory(6.0 * static_cast<double>(size), path + ": reading it");
  LinearProgram program = parse(path, std::exchange(text, {}), keeping);
  give_back_free_memory(size);
  program.warnings = std::move(warnings);
  return program;
}

TransportProblem read_transport_problem(const std::string& path, int threads) {
  Problem problem = read_problem(path, {}, threads);
  if (const auto* program = std::get_if<LinearProgram>(&problem))
    return as_transport(*program, path);
  return std::get<TransportProblem>(std::move(problem));
}

LinearProgram read_linear_program(const std::string& path, const TextFormat& format) {
  Problem problem = read_problem(path, format);
  if (const auto* sites = std::get_if<TransportProblem>(&problem)) return to_linear_program(*sites);
  return std::get<LinearProgram>(std::move(problem));
}

void write_problem(const TransportProblem& problem, const std::string& path, int threads) {
  validate(problem);
  const std::string format = format_of(path);
  if (format == ".bin") return write_bin(problem, path, threads);
  if (format == ".mps") return write_mps(to_linear_program(problem, threads), path);
  if (format == ".min") return write_dimacs(problem, path);
  write_table_folder(problem, path);
}

void write_problem(const LinearProgram& program, const std::string& path, int threads) {
  validate(program);
  const std::string format = format_of(path);
  if (format == ".bin") return write_bin(program, path, threads);
  if (format == ".mps") return write_mps(program, path);
  if (format == ".min") return write_dimacs(program, path);
  write_table_folder(as_transport(program, path), path);
}

}  // namespace bdd
