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

Option switch_option(const char* name, const char* help, bool& target) {
  return {name, "", help, [&target](std::string_view) { target = true; }};
}

TextFormat logging_format(bool with_notes) {
  TextFormat format;
  format.on_warning = log_warning;
  if (with_notes) format.on_note = log_line;
  return format;
}

std::vector<Option> ProblemInput::options() {
  std::vector<Option> options = table_options(tables_);
  options.push_back(
      text_option("groups", "FILE", "An LP's variables that stay together: name,group", groups_));
  options.back().group = "Blocks";
  return options;
}

Problem ProblemInput::read(const std::vector<std::string>& arguments, int threads,
                           bool with_notes) {
  const bool tables = has_tables();
  if (tables_.costs.empty() && arguments.size() != (tables ? 0 : 1)) {
    throw InputError("give one instance, or else --demand and --supply");
  }
  // A shell makes arguments of `--costs part-*.csv`.
  if (tables)
    tables_.more_costs.insert(tables_.more_costs.end(), arguments.begin(), arguments.end());
  tables_.threads = threads;
  tables_.format.on_warning = log_warning;
  tables_.format.on_note = logging_format(with_notes).on_note;
  return tables ? read_tables(tables_) : read_instance(arguments.front(), threads, tables_.format);
}

Problem ProblemInput::read_instance(const std::string& path, int threads,
                                    const TextFormat& logging) const {
  const TableFiles& t = tables_;
  if (!(t.demand_columns + t.supply_columns + t.cost_columns + t.demand_where + t.supply_where +
        t.demand_places + t.supply_places + t.demand_crs + t.supply_crs + t.roads + t.travel +
        t.forbid + t.group_limits)
           .empty() ||
      t.demand_scale != 1 || t.capacity_scale != 1 || t.capacity || t.demand_each ||
      t.skip_invalid || t.units != "miles") {
    throw InputError(
        "the flags that name, filter or scale columns, and those for roads and limits, go with "
        "--demand and --supply");
  }
  Problem problem = read_problem(
      path, {t.format.encoding, t.format.decimal, logging.on_warning, logging.on_note}, threads);
  if (auto* program = std::get_if<LinearProgram>(&problem)) {
    if (t.radius || t.extra_budget)
      throw InputError(std::string(t.radius ? "--radius" : "--extra-budget") +
                       " is for site tables and their .bin files");
    if (!groups_.empty()) program->groups = read_groups(*program, groups_);
  } else if (!groups_.empty()) {
    throw InputError("--groups is for linear programs");
  } else {
    auto& sites = std::get<TransportProblem>(problem);
    if (t.radius) sites.radius = t.radius;
    if (t.extra_budget) sites.rules.extra_budget = t.extra_budget;
  }
  return problem;
}

std::vector<Option> ProblemOutput::options() {
  std::vector<Option> options = some_solve_options(settings_, {"unmet-cost", "threads"});
  options.push_back(
      switch_option("store-arcs", "List the arcs within the radius in the file", store_arcs_));
  return options;
}

void ProblemOutput::write(Problem problem, const std::string& path, const Invocation& call) const {
  if (path.empty()) throw InputError("--output (-o) must name the file to write");
  if (auto* sites = std::get_if<TransportProblem>(&problem)) {
    if (settings_.unmet_cost) sites->unmet_cost = settings_.unmet_cost;
    if (store_arcs_ || sites->costs) sites->costs = list_arcs(*sites, threads());
  } else if (settings_.unmet_cost) {
    throw InputError("--unmet-cost is for site tables and their .bin files");
  }
  std::visit(
      [&](const auto& written) {
        write_problem(written, path, threads());
        if (!call.quiet) log_line("wrote " + path);
        if (call.json || !call.quiet) print_facts(written, call, threads());
      },
      problem);
}

}  // namespace bdd::cli
