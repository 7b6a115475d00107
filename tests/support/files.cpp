#include "tests/support/files.hpp"

#include <zlib.h>

#include <algorithm>
#include <fstream>
#include <sstream>

namespace bdd::test {

namespace fs = std::filesystem;

Scratch::Scratch() {
  std::string pattern = (fs::temp_directory_path() / "bdd-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  folder_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

std::string content_of(const std::string& path) {
  std::ostringstream content;
  content << std::ifstream(path, std::ios::binary).rdbuf();
  return content.str();
}

std::string gzipped(const std::string& content) {
  const Scratch scratch;
  gzFile file = gzopen(scratch.path("packed").c_str(), "wb");
  gzwrite(file, content.data(), static_cast<unsigned>(content.size()));
  gzclose(file);
  return content_of(scratch.path("packed"));
}

std::vector<std::string> names_in(const std::string& folder) {
  std::vector<std::string> names;
  for (const auto& entry : fs::directory_iterator(folder)) names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

std::string source_path(const std::string& relative) { return BDD_SOURCE_DIR "/" + relative; }

std::string shared_path(const std::string& relative) {
  return source_path("../shared/" + relative);
}

Case shared_case(const std::string& name) {
  std::ifstream table(shared_path("cases/expected.csv"));
  for (std::string line; std::getline(table, line);) {
    std::replace(line.begin(), line.end(), ',', ' ');
    std::string listed;
    double radius = 0, unmet_cost = 0, sites = 0, suppliers = 0;
    Case found{};
    std::istringstream(line) >> listed >> radius >> unmet_cost >> sites >> suppliers >>
        found.arcs >> found.objective;
    if (listed != name) continue;
    TableFiles files;
    files.demand = shared_path("cases/" + name + "/demand.csv");
    files.supply = shared_path("cases/" + name + "/supply.csv");
    files.radius = radius;
    found.problem = read_tables(files);
    found.problem.unmet_cost = unmet_cost;
    return found;
  }
  throw std::runtime_error("no case " + name);
}

}  // namespace bdd::test
