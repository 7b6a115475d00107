#include <filesystem>

#include "bdd/error.hpp"
#include "bdd/io.hpp"
#include "src/io/bin_instance.hpp"
#include "src/io/site_tables.hpp"

namespace bdd {

TransportProblem read_transport_problem(const std::string& path, int threads) {
  std::error_code unreadable;  // Reading the file will say why.
  if (std::filesystem::is_directory(path, unreadable)) return read_table_folder(path);
  return read_bin(path, threads);
}

void write_problem(const TransportProblem& problem, const std::string& path, int threads) {
  validate(problem);
  const std::string extension = std::filesystem::path(path).extension().string();
  if (extension == ".bin") return write_bin(problem, path, threads);
  if (extension.empty()) return write_table_folder(problem, path);
  throw InputError(path + ": unknown format; give a .bin file, or a folder for tables");
}

}  // namespace bdd
