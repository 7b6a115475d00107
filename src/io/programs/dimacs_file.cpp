#include <fmt/format.h>

#include <cmath>

#include "bdd/error.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/id_index.hpp"
#include "src/base/sum.hpp"
#include "src/base/text.hpp"
#include "src/io/output_file.hpp"
#include "src/io/programs/program_files.hpp"
#include "src/io/text_lines.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/rules.hpp"

namespace bdd {
namespace {

// A row for each node: what leaves less what enters is its supply.
class DimacsReader {
 public:
  DimacsReader(const std::string& path, const Bytes& text)
      : lines_(path, text), bytes_(text.view.size()) {}

  LinearProgram read(const TextFormat& format) {
    while (lines_.next()) {
      const auto& words = lines_.words();
      if (words[0][0] == 'c') continue;
      if (!arcs_ && words[0] == "p" && words.size() == 4 && words[1] == "min") {
        read_sizes();
      } else if (arcs_ && words[0] == "n" && words.size() == 3) {
        read_node();
      } else if (arcs_ && words[0] == "a" && words.size() == 6) {
        read_arc();
      } else {
        lines_.fail(arcs_ ? "expected 'n NODE SUPPLY' or 'a FROM TO LOWER UPPER COST'"
                          : "expected 'p min NODES ARCS'");
      }
    }
    if (!arcs_) lines_.fail("the file has no line 'p min NODES ARCS'");
    if (program_.cost.size() != *arcs_) {
      lines_.fail(fmt::format("the file has {} arcs, but its 'p' line says {}",
                              program_.cost.size(), *arcs_));
    }
    allow_surplus(format);
    for (std::size_t node = 1; node <= program_.matrix.rows; ++node)
      program_.row_names.push_back(fmt::format("n{}", node));
    program_.variable_names = names_.take();
    return std::move(program_);
  }

 private:
  std::uint32_t node(std::string_view word) const {
    return static_cast<std::uint32_t>(lines_.count(word, 1, program_.matrix.rows) - 1);
  }
  double finite(std::string_view word) const {
    const double value = lines_.number(word);
    if (std::abs(value) >= kInfiniteBound)
      lines_.fail(fmt::format("'{}' is too large", shortened(word)));
    return value;
  }

  void read_sizes() {
    // A node need not be named anywhere, but a header alone must not claim all the memory.
    constexpr std::uint64_t kUnnamedNodes = 100'000;
    program_.matrix.rows = lines_.count(lines_.words()[2], 0,
                                        std::min<std::uint64_t>(kMaxSites, bytes_ + kUnnamedNodes));
    arcs_ = lines_.count(lines_.words()[3], 0, kMaxSites);
    program_.row_lower.assign(program_.matrix.rows, 0);
    program_.row_upper = program_.row_lower;
    listed_.resize(program_.matrix.rows);
  }

  void read_node() {
    const std::uint32_t row = node(lines_.words()[1]);
    if (listed_[row]) lines_.fail(fmt::format("the node {} is repeated", row + 1));
    listed_[row] = true;
    program_.row_lower[row] = program_.row_upper[row] = finite(lines_.words()[2]);
  }

  void read_arc() {
    const auto& words = lines_.words();
    const std::uint32_t from = node(words[1]), to = node(words[2]);
    if (from != to) {
      program_.matrix.add(from, 1);
      program_.matrix.add(to, -1);
    }
    program_.matrix.end_column();
    program_.lower.push_back(finite(words[3]));
    // A negative upper bound is the usual way to write none.
    const double upper = lines_.number(words[4]);
    program_.upper.push_back(upper < 0 && upper < program_.lower.back() ? kInfinity : upper);
    program_.cost.push_back(finite(words[5]));
    const std::string name = fmt::format("x{}_{}", from + 1, to + 1);
    const std::size_t number = names_.list().size();
    if (names_.number(name) != number) names_.number(fmt::format("{}_{}", name, number + 1));
  }

  void allow_surplus(const TextFormat& format) {
    double size = 0;
    for (const double supply : program_.row_upper) size += std::abs(supply);
    const double surplus = sum_of(program_.row_upper);
    if (surplus <= 1e-13 * size) return;
    for (double& least : program_.row_lower) least = std::min(least, 0.0);
    if (!format.on_warning) return;
    format.on_warning(fmt::format("{}: supply exceeds demand by {}, so sources may keep some",
                                  lines_.path(), surplus));
  }

  TextLines lines_;
  std::uint64_t bytes_;
  LinearProgram program_;
  std::optional<std::uint64_t> arcs_;
  std::vector<bool> listed_;
  Names names_;
};

void write_nodes(OutputFile& file, const std::vector<double>& supplies, std::uint64_t arcs) {
  file.write(fmt::format("p min {} {}\n", supplies.size(), arcs));
  for (std::size_t node = 0; node < supplies.size(); ++node) {
    if (supplies[node] != 0) file.write(fmt::format("n {} {}\n", node + 1, supplies[node]));
  }
}

void write_arc(OutputFile& file, std::size_t from, std::size_t to, double lower, double upper,
               double cost) {
  file.write(fmt::format("a {} {} {} {} {}\n", from + 1, to + 1, lower, upper, cost));
}

}  // namespace

LinearProgram parse_dimacs(const std::string& path, const Bytes& text, const TextFormat& format) {
  return DimacsReader(path, text).read(format);
}

// The format wants balance, so one more source gives the unmet demand and one more sink takes
// what is left.
// The nodes are the suppliers, a source of unmet demand, the sites, and a sink for the slack. Rules
// add a node for each group limit, and a source of extra capacity.
void write_dimacs(const TransportProblem& problem, const std::string& path) {
  const auto arcs = arcs_of(problem);
  const Rules& rules = problem.rules;
  const RuleIndex index(problem);
  const double demand = sum_of(problem.demand.amounts);
  const std::size_t suppliers = problem.supply.size(), sites = problem.demand.size();
  std::vector<double> supplies;
  for (std::size_t j = 0; j < suppliers; ++j) {
    const SupplierTerms terms(problem, j);
    if (terms.least > std::min(terms.capacity + terms.extra, demand) * (1 + 1e-15))
      throw InputError(
          fmt::format("{}: supplier '{}' cannot reach its least load, which this format cannot say",
                      path, problem.supply.id(j)));
    supplies.push_back(std::min(terms.capacity, 2 * demand));
  }
  if (problem.unmet_cost) supplies.push_back(demand);
  const std::size_t sources = supplies.size(), sink = sources + sites,
                    budget = sink + 1 + rules.group_limits.size();
  for (const double amount : problem.demand.amounts) supplies.push_back(-amount);
  supplies.resize(budget, 0);
  if (!rules.extra.empty())
    supplies.push_back(std::min(rules.extra_budget.value_or(kInfinity), 2 * demand));
  supplies[sink] = -std::max(sum_of(supplies), 0.0);

  OutputFile file(path);
  write_nodes(file, supplies,
              count_arcs(*arcs, 0, nullptr, &index).back() + sources +
                  (problem.unmet_cost ? sites : 0) + rules.group_limits.size() +
                  (rules.extra.empty() ? 0 : suppliers + 1));
  for (std::uint32_t site = 0; site < sites; ++site) {
    const double amount = problem.demand.amounts[site];
    arcs->for_each_arc(site, [&](std::uint32_t j, double cost) {
      const std::uint32_t port = index.group_limit(site, j);
      if (const double limit = index.pair_limit(site, j); limit > 0)
        write_arc(file, port == RuleIndex::kNone ? j : sink + 1 + port, sources + site, 0,
                  std::min(amount, limit), cost);
    });
    if (problem.unmet_cost)
      write_arc(file, sources - 1, sources + site, 0, amount, *problem.unmet_cost);
  }
  for (std::size_t source = 0; source < sources; ++source) {
    const double least = source < suppliers ? SupplierTerms(problem, source).least : 0;
    write_arc(file, source, sink, 0, std::max(supplies[source] - least, 0.0), 0);
  }
  for (std::size_t k = 0; k < rules.group_limits.size(); ++k)
    write_arc(file, rules.group_limits[k].supplier, sink + 1 + k, 0, rules.group_limits[k].limit,
              0);
  for (std::size_t j = 0; j < rules.extra.size(); ++j) {
    const SupplierTerms terms(problem, j);
    write_arc(file, budget, j, std::min(terms.forced(), terms.extra), terms.extra,
              terms.extra_cost);
  }
  if (!rules.extra.empty()) write_arc(file, budget, sink, 0, supplies[budget], 0);
  file.commit();
}

void write_dimacs(const LinearProgram& program, const std::string& path) {
  const LinearProgram model = as_minimisation(program);
  const SparseMatrix& a = model.matrix;
  bool network = !program.maximize && model.constant == 0 && model.row_lower == model.row_upper;
  double ample = 0;  // No flow of a vertex exceeds this.
  for (const double supply : model.row_lower) ample += std::abs(supply);
  for (std::uint32_t j = 0; network && j < a.columns(); ++j) {
    const std::uint64_t first = a.starts[j];
    const bool open = std::isinf(model.upper[j]);
    network = a.starts[j + 1] == first + 2 && std::abs(a.values[first]) == 1 &&
              a.values[first + 1] == -a.values[first] && quadratic_of(model, j) == 0 &&
              !std::isinf(model.lower[j]) && !(open && model.cost[j] < 0);
    ample += std::abs(model.lower[j]) + (open ? 0 : std::abs(model.upper[j]));
  }
  if (!network) {
    if (const auto problem = to_transport_problem(program)) return write_dimacs(*problem, path);
    throw InputError(path + ": the program is not a flow network; write it as .mps");
  }
  OutputFile file(path);
  write_nodes(file, model.row_lower, a.columns());
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    const int out = a.values[a.starts[j]] > 0 ? 0 : 1;
    write_arc(file, a.indices[a.starts[j] + out], a.indices[a.starts[j] + 1 - out], model.lower[j],
              std::min(model.upper[j], ample), model.cost[j]);
  }
  file.commit();
}

}  // namespace bdd
