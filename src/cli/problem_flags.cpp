#include "src/cli/problem_flags.hpp"

#include <algorithm>

#include "bdd/error.hpp"
#include "src/cli/console.hpp"

namespace bdd::cli {

std::vector<Option> some_solve_options(SolveOptions& target,
                                       const std::vector<std::string>& names) {
  std::vector<Option> chosen;
  for (Option& option : solve_options(target)) {
    if (std::count(names.begin(), names.end(), option.name) > 0)
      chosen.push_back(std::move(option));
  }
  return chosen;
}

Option text_option(const char* name, const char* value_name, const char* help,
                   std::string& target) {
  return {name, value_name, help, [&target](std::string_view text) { target = text; }};
}

int threads_of(const SolveOptions& options) {
  return static_cast<int>(options.threads.value_or(0));
}

TransportProblem ProblemInput::read(const std::vector<std::string>& arguments, int threads) {
  const bool tables = !(tables_.demand + tables_.supply + tables_.costs).empty();
  if (arguments.size() != (tables ? 0 : 1)) {
    throw InputError("give one instance, or else --demand and --supply with --radius or --costs");
  }
  tables_.format.on_warning = warn;
  if (tables) return read_tables(tables_);
  if (!(tables_.demand_columns + tables_.supply_columns + tables_.cost_columns).empty()) {
    throw InputError("the flags that name columns go with --demand and --supply");
  }
  TransportProblem problem = read_transport_problem(arguments.front(), threads);
  if (tables_.radius) problem.radius = tables_.radius;
  return problem;
}

std::vector<Option> ProblemOutput::options() {
  std::vector<Option> options = some_solve_options(settings_, {"unmet-cost", "threads"});
  options.push_back({"store-arcs", "", "List the arcs within the radius in the file",
                     [this](std::string_view) { store_arcs_ = true; }});
  return options;
}

void ProblemOutput::write(TransportProblem problem, const std::string& path,
                          const Invocation& call) const {
  if (path.empty()) throw InputError("--output (-o) must name the file to write");
  if (settings_.unmet_cost) problem.unmet_cost = settings_.unmet_cost;
  if (store_arcs_ || problem.costs) problem.costs = list_arcs(problem, threads());
  write_problem(problem, path, threads());
  if (!call.quiet) log_line("wrote " + path);
  if (call.json || !call.quiet) print_facts(problem, call, threads());
}

}  // namespace bdd::cli
