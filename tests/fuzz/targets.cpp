#include "tests/fuzz/targets.hpp"

#include <sys/mman.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstring>
#include <filesystem>

#include "bdd/bdd.hpp"
#include "src/io/descriptor.hpp"
#include "src/io/programs/dec_file.hpp"
#include "src/io/programs/program_files.hpp"
#include "src/io/results/summary_json.hpp"
#include "src/io/sites/tableau.hpp"
#include "src/model/scenario.hpp"

namespace bdd::test {
namespace {

class MemoryFile {
 public:
  explicit MemoryFile(std::string_view bytes) : file_(memfd_create("input", 0)) {
    if (write(file_.get(), bytes.data(), bytes.size()) < 0)
      throw std::runtime_error("no memory file");
  }
  std::string path() const { return "/proc/self/fd/" + std::to_string(file_.get()); }

 private:
  Descriptor file_;
};

// Makes the checksums right, so that changes get past them.
std::string resealed(std::string bytes) {
  const auto word = [&](std::size_t at) {
    std::uint64_t value = 0;
    std::memcpy(&value, &bytes[at], sizeof value);
    return value;
  };
  const auto seal = [&](std::size_t at, std::uint64_t offset, std::uint64_t size) {
    if (offset > bytes.size() || size > bytes.size() - offset) return;
    const std::uint64_t piece = XXH3_64bits(&bytes[offset], size);
    const std::uint64_t checksum = XXH3_64bits(&piece, size > 0 ? sizeof piece : 0);
    std::memcpy(&bytes[at], &checksum, sizeof checksum);
  };
  const std::uint64_t end = bytes.size() < 32 ? bytes.size() : 24 + 32 * (word(8) >> 32);
  if (end + 8 > bytes.size()) return bytes;
  for (std::size_t entry = 24; entry < end; entry += 32)
    seal(entry + 24, word(entry + 8), word(entry + 16));
  seal(end, 0, end);
  return bytes;
}

template <class Kind>
void solve_briefly(const Kind& problem, std::size_t size, SolveOptions options = {}) {
  if (size > 200) return;
  options.device = "cpu";
  options.threads = 1;
  options.round_limit = 4;
  if (std::is_same_v<Kind, TransportProblem>) options.finish_after = 2;
  const auto result = solve(problem, options);
  const std::vector<std::string> faults = verify(problem, result);
  if (!faults.empty()) throw std::runtime_error(faults.front());
  report_html(problem, result);
}

void use(const TransportProblem& problem) {
  solve_briefly(problem, problem.demand.size() + problem.supply.size());
}
void use(const LinearProgram& program) {
  solve_briefly(program, program.cost.size() + program.matrix.rows);
}

// A folder that holds a link to the file.
class LinkedFolder {
 public:
  LinkedFolder(const MemoryFile& file, const char* name)
      : path_(std::filesystem::temp_directory_path() / "bdd-fuzz-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("no folder");
    std::filesystem::create_symlink(file.path(), path_ + "/" + name);
  }
  LinkedFolder(const LinkedFolder&) = delete;
  LinkedFolder& operator=(const LinkedFolder&) = delete;
  ~LinkedFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

// The file steers the solve of a sound problem, as its checkpoint or as its blocks.
void steer(const TransportProblem& problem, const MemoryFile& file, bool as_checkpoint) {
  SolveOptions options;
  WarmStart start;
  if (as_checkpoint) {
    start = read_warm_start(problem, LinkedFolder(file, "checkpoint.csv").path());
    options.warm_start = &start;
  } else {
    options.partition = file.path();
  }
  solve_briefly(problem, 0, options);
}

// The first byte picks the reader, and its options.
void feed_table(std::string_view bytes) {
  const unsigned choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
  const MemoryFile file(bytes.substr(bytes.empty() ? 0 : 1)),
      sites("id,demand,capacity,x,y\n01,1,2,0,0\nb,2,1,1,1\n");
  TableFiles files;
  files.radius = 100;
  files.threads = 1;
  files.skip_invalid = (choice & 8) != 0;
  files.format.on_warning = files.format.on_note = [](const std::string&) {};
  files.demand = files.supply = choice % 8 == 1 || choice % 8 >= 6 ? sites.path() : file.path();
  if (choice % 8 == 1) files.costs = file.path();
  if (choice % 8 == 2) files.demand_where = "kind=a|b,demand>1";
  if (choice % 8 == 2 || choice % 8 == 3) files.capacity = 5;
  if (choice % 8 == 4) return static_cast<void>(read_edge_list(file.path()));
  if (TransportResult result; choice % 8 == 5)
    return static_cast<void>(read_summary(file.path(), result));
  if (choice % 8 >= 6) return steer(read_tables(files), file, choice % 8 == 6);
  use(read_tables(files));
}

// The bytes are a cost table or a file of places, for sites with ids and sites with none.
void feed_joined(std::string_view bytes, std::string TableFiles::*role) {
  const MemoryFile file(bytes),
      named("id,demand,capacity,lat,lon\n01,1,2,0,0\nb,2,1,1,1\n3,1,1,2,2\n"),
      unnamed("key,demand,capacity,lat,lon\n2,1,2,0,0\nb,2,1,1,1\n");
  TableFiles files;
  files.*role = file.path();
  files.threads = 1;
  files.skip_invalid = bytes.size() % 2 == 0;
  files.demand = named.path();
  files.supply = unnamed.path();
  use(read_tables(files));
}

// The first byte says which table of a problem with rules the others are.
void feed_rules(std::string_view bytes) {
  const unsigned choice = bytes.empty() ? 0 : static_cast<unsigned char>(bytes[0]);
  const MemoryFile file(bytes.substr(bytes.empty() ? 0 : 1)),
      sites("id,demand,capacity,x,y,node,g,m,e,c\n01,1,2,0,0,1,a,1,1,1\nb,2,1,1,1,2,b,0,2,0\n");
  TableFiles files;
  files.threads = 1;
  files.skip_invalid = (choice & 8) != 0;
  files.demand = files.supply = choice % 8 == 0 ? file.path() : sites.path();
  files.demand_columns = "group=g";
  files.supply_columns = "minimum=m,extra=e,extra_cost=c";
  if ((choice & 16) != 0) files.extra_budget = 1;
  if (choice % 8 == 1) files.group_limits = file.path();
  if (choice % 8 == 2) files.forbid = file.path();
  if (choice % 8 == 3) files.roads = file.path();
  if (choice % 8 > 3) {
    files.costs = file.path();
    files.cost_columns = "limit=limit";
  }
  TransportProblem problem = read_tables(files);
  if ((choice & 32) != 0) problem.unmet_cost = 5;
  use(problem);
}

void feed_extract(std::string_view bytes) {
  const MemoryFile file(bytes), sites("demand,capacity,lat,lon\n1,2,0,0\n2,1,0.001,0.008\n");
  const LinkedFolder folder(file, "a.pbf");
  TableFiles files;
  files.threads = 1;
  files.demand = files.supply = sites.path();
  files.roads = folder.path() + "/a.pbf";
  files.travel = bytes.size() % 2 == 0 ? "walk" : "drive";
  use(read_tables(files));
}

}  // namespace

bool feed(const std::string& target, std::string_view bytes) try {
  if (target == "tables") {
    feed_table(bytes);
  } else if (target == "costs" || target == "places") {
    feed_joined(bytes, target == "costs" ? &TableFiles::costs : &TableFiles::demand_places);
  } else if (target == "rules") {
    feed_rules(bytes);
  } else if (target == "extract") {
    feed_extract(bytes);
  } else if (target == "tableau") {
    use(read_tableau(MemoryFile(bytes).path(), {}));
  } else if (target == "bin") {
    std::visit([](const auto& problem) { use(problem); },
               read_problem(MemoryFile(resealed(std::string(bytes))).path(), {}, 1));
  } else if (target == "scenarios") {
    TransportProblem base;
    base.demand.amounts = base.supply.amounts = {1, 2};
    base.costs = CostTable(2, 2, {{0, 0, 1}, {1, 0, 2}, {1, 1, 3}});
    TransportProblem changed = base;
    apply(read_scenarios(base, MemoryFile(bytes).path()).back(), base, changed);
    validate(changed);
    use(changed);
  } else if (target == "dec") {
    static const LinearProgram kProgram = generate(KnapsackRecipe{1, 6, 4, 2});
    read_dec(MemoryFile(bytes).path(), kProgram);
  } else {
    use((target == "mps"  ? parse_mps
         : target == "lp" ? parse_cplex_lp
                          : parse_dimacs)("input", {bytes, nullptr}, {}));
  }
  return true;
} catch (const InputError&) {
  return false;
}

}  // namespace bdd::test
