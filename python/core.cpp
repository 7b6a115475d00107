// The thin layer under the Python package. python/bdd_gpu/_core.pyi describes it.
#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>

#include "bdd/bdd.hpp"
#include "src/api/output.hpp"
#include "src/io/results/flow_totals.hpp"

namespace py = pybind11;

namespace bdd {
namespace {

template <class T>
using Array = py::array_t<T, py::array::c_style | py::array::forcecast>;
using Flags = std::map<std::string, std::string>;
using Say = std::function<void(const std::string&)>;
using Texts = std::vector<std::string>;
using Unlocked = py::call_guard<py::gil_scoped_release>;

struct Stop {
  std::atomic<bool> flag{false};
};

template <class T>
std::vector<T> to_vector(const Array<T>& array) {
  return {array.data(), array.data() + array.size()};
}

template <class T>
Array<T> to_array(const std::vector<T>& items) {
  return Array<T>(static_cast<py::ssize_t>(items.size()), items.data());
}

template <class Item, class T>
Array<T> field_of(const std::vector<Item>& items, T Item::*field) {
  Array<T> array(static_cast<py::ssize_t>(items.size()));
  std::transform(items.begin(), items.end(), array.mutable_data(), std::mem_fn(field));
  return array;
}

void set_all(const Flags& flags, const std::vector<Option>& options) {
  for (const auto& flag : flags) {
    const auto option = std::find_if(options.begin(), options.end(),
                                     [&](const Option& known) { return known.name == flag.first; });
    if (option == options.end()) throw InputError("there is no option '" + flag.first + "' here");
    if (!option->value_name.empty() || flag.second == "True") {
      option->set(flag.second);
    } else if (flag.second != "False") {
      throw InputError("the option '" + flag.first + "' takes True or False");
    }
  }
}

template <class Target>
std::map<std::string, std::string> help_of(std::vector<Option> (*options_of)(Target&)) {
  Target target;
  std::map<std::string, std::string> help;
  for (const Option& option : options_of(target)) help[option.name] = option.help;
  return help;
}

TransportProblem make_transport(const Array<double>& demand, const Array<double>& capacity,
                                const Array<std::uint32_t>& sites,
                                const Array<std::uint32_t>& suppliers, const Array<double>& costs,
                                Texts demand_ids, Texts supply_ids) {
  TransportProblem problem;
  problem.demand = {to_vector(demand), std::move(demand_ids), {}, {}};
  problem.supply = {to_vector(capacity), std::move(supply_ids), {}, {}};
  if (sites.size() != costs.size() || suppliers.size() != costs.size())
    throw InputError("the arcs' lists differ in length");
  std::vector<Arc> arcs(costs.size());
  for (std::size_t k = 0; k < arcs.size(); ++k)
    arcs[k] = {sites.data()[k], suppliers.data()[k], costs.data()[k]};
  const py::gil_scoped_release unlocked;
  problem.costs.emplace(problem.demand.size(), problem.supply.size(), std::move(arcs));
  validate(problem);
  return problem;
}

using Numbers = std::vector<double>;

void store_rules(TransportProblem& problem, Numbers least_loads, Numbers extra, Numbers extra_costs,
                 std::optional<double> budget, Texts groups,
                 const std::vector<std::tuple<std::uint32_t, std::string, double>>& group_limits,
                 const std::vector<std::tuple<std::uint32_t, std::uint32_t, double>>& pair_limits) {
  problem.rules = {std::move(least_loads),
                   std::move(extra),
                   std::move(extra_costs),
                   budget,
                   std::move(groups),
                   {},
                   {}};
  for (const auto& [supplier, group, limit] : group_limits)
    problem.rules.group_limits.push_back({supplier, group, limit});
  for (const auto& [site, supplier, limit] : pair_limits)
    problem.rules.pair_limits.push_back({site, supplier, limit});
  validate(problem);
}

auto group_limit_rows(const TransportProblem& problem, const TransportResult& result) {
  const Numbers loads = group_loads(problem, result.flows);
  std::vector<std::tuple<std::string, std::string, double, double>> rows;
  rows.reserve(loads.size());
  for (const auto& [supplier, group, limit] : problem.rules.group_limits)
    rows.emplace_back(problem.supply.id(supplier), group, limit, loads[rows.size()]);
  return rows;
}

LinearProgram make_program(std::uint32_t rows, const Array<std::uint64_t>& starts,
                           const Array<std::uint32_t>& indices, const Array<double>& values,
                           const std::map<std::string, Array<double>>& lists,
                           const std::map<std::string, Texts>& names, double constant,
                           bool maximize) {
  const auto list = [&](const char* name) { return to_vector(lists.at(name)); };
  LinearProgram program{{rows, to_vector(starts), to_vector(indices), to_vector(values)},
                        list("cost"),
                        list("lower"),
                        list("upper"),
                        list("row_lower"),
                        list("row_upper"),
                        constant,
                        maximize,
                        list("quadratic"),
                        names.at("variables"),
                        names.at("rows"),
                        names.at("groups")};
  validate(program);
  return program;
}

py::dict arrays_of(const TransportResult& r) {
  using namespace py::literals;
  return py::dict(
      "site"_a = field_of(r.flows, &Flow::demand),
      "supplier"_a = field_of(r.flows, &Flow::supplier),
      "flow"_a = field_of(r.flows, &Flow::amount), "cost"_a = field_of(r.flows, &Flow::cost),
      "unmet"_a = to_array(r.unmet_by_site), "demand_price"_a = to_array(r.demand_prices),
      "supplier_price"_a = to_array(r.supplier_prices), "block"_a = to_array(r.block_of_site),
      "added"_a = to_array(r.added), "group_price"_a = to_array(r.group_prices));
}

py::dict arrays_of(const LpResult& r) {
  using namespace py::literals;
  return py::dict("value"_a = to_array(r.values), "reduced_cost"_a = to_array(r.reduced_costs),
                  "activity"_a = to_array(r.activities), "dual"_a = to_array(r.duals),
                  "ray"_a = to_array(r.ray), "block"_a = to_array(r.block_of_variable));
}

// What works alike on both kinds of problem.
template <class Kind, class Result>
py::class_<Kind> bind_kind(py::module_& module, const char* name, const char* result_name) {
  py::class_<Result>(module, result_name)
      .def("arrays", [](const Result& result) { return arrays_of(result); })
      .def("history", [](const Result& result) { return result.history; });
  const auto solve_it =
      [](const Kind& problem, const Flags& flags, const std::optional<std::string>& folder,
         const std::optional<std::string>& output, const Stop& stop,
         const std::function<void(Progress)>& on_progress, const Say& on_warning) {
        SolveOptions options;
        set_all(flags, solve_options(options));
        const WarmStart start =
            folder ? read_warm_start(problem, *folder, {"auto", "auto", on_warning}) : WarmStart();
        if (folder) options.warm_start = &start;
        if (output) prepare_output(problem, *output, options, on_warning);
        options.interrupt = &stop.flag;
        options.on_progress = on_progress;
        options.on_warning = on_warning;
        return solve(problem, options);
      };
  const auto partition_it = [](const Kind& problem, const Flags& flags) {
    SolveOptions options;
    set_all(flags, solve_options(options));
    return partition(problem, options);
  };
  const auto write_it = [](const Kind& problem, const Result& result, const std::string& folder,
                           bool report, bool geojson) {
    write_result_with(problem, result, folder, {report, geojson});
  };
  return py::class_<Kind>(module, name)
      .def("solve", solve_it, Unlocked())
      .def("partition", partition_it, Unlocked())
      .def(
          "write",
          [](const Kind& problem, const std::string& path) { write_problem(problem, path); },
          Unlocked())
      .def("write_result", write_it, Unlocked())
      .def(
          "verify",
          [](const Kind& problem, const Result& result) { return verify(problem, result); },
          Unlocked())
      .def("summary",
           [](const Kind& problem, const Result& result) { return summary_json(problem, result); });
}

// Each of these returns the items' JSON in their order, and an empty text for one that never began.
template <class Run>
Texts run_batch(std::size_t count, const Flags& flags, const Stop& stop, const Say& on_warning,
                const Run& run) {
  SolveOptions options;
  set_all(flags, solve_options(options));
  options.interrupt = &stop.flag;
  options.on_warning = on_warning;
  Texts results(count);
  run(options,
      [&](const BatchOutcome& outcome) { results[outcome.index] = summary_json(outcome); });
  return results;
}

using Given = std::variant<std::string, const TransportProblem*, const LinearProgram*>;

Texts solve_items(const Texts& names, const std::vector<Given>& problems, const Flags& flags,
                  const Stop& stop, const Say& on_warning) {
  std::vector<BatchItem> items;
  for (const Given& given : problems) {
    std::visit(
        [&](const auto& source) {
          if constexpr (std::is_same_v<decltype(source), const std::string&>) {
            items.push_back(BatchItem::from_file(source));
          } else {
            items.push_back({"", [source] { return Problem(*source); }});
          }
        },
        given);
    items.back().name = names.at(items.size() - 1);
  }
  return run_batch(items.size(), flags, stop, on_warning,
                   [&](const SolveOptions& options, const OnOutcome& take) {
                     solve_batch(items, options, take);
                   });
}

Texts solve_scenarios(const TransportProblem& base, const std::optional<std::string>& table,
                      const Flags& flags, const Stop& stop, const Say& on_warning) {
  const std::vector<Scenario> scenarios =
      table ? read_scenarios(base, *table, {"auto", "auto", on_warning}) : close_each(base);
  return run_batch(scenarios.size(), flags, stop, on_warning,
                   [&](const SolveOptions& options, const OnOutcome& take) {
                     solve_batch(base, scenarios, options, take);
                   });
}

Problem generate_by_name(const std::string& name, Flags flags) {
  Recipe recipe;
  recipe.state = name;
  if (name != "mkp") {
    set_all(flags, recipe_options(recipe));
    return generate(recipe);
  }
  if (auto seed = flags.extract("seed"))
    set_all({{seed.key(), seed.mapped()}}, recipe_options(recipe));
  KnapsackRecipe knapsack{recipe.seed};
  set_all(flags, recipe_options(knapsack));
  return generate(knapsack);
}

}  // namespace
}  // namespace bdd

PYBIND11_MODULE(_core, module) {
  using namespace bdd;
  module.attr("version") = BDD_VERSION;
  const auto error = py::register_exception<Error>(module, "Error");
  py::register_exception<InputError>(module, "InputError",
                                     py::make_tuple(error, py::handle(PyExc_ValueError)));
  py::register_exception<OutputError>(module, "OutputError", error);
  py::register_exception<DeviceError>(module, "DeviceError", error);

  py::class_<Stop>(module, "Stop").def(py::init()).def("set", [](Stop& stop) { stop.flag = true; });
  py::class_<Progress>(module, "Progress")
      .def_readonly("round", &Progress::round)
      .def_readonly("seconds", &Progress::seconds)
      .def_readonly("objective", &Progress::objective)
      .def_readonly("bound", &Progress::bound)
      .def_readonly("steps", &Progress::steps)
      .def_readonly("pivots", &Progress::pivots);
  py::class_<Partition>(module, "Partition")
      .def_readonly("method", &Partition::method)
      .def_property_readonly("block_of", [](const Partition& p) { return to_array(p.block_of); })
      .def_readonly("sizes", &Partition::sizes)
      .def_readonly("border_rows", &Partition::border_rows)
      .def_property_readonly("linking_variables",
                             [](const Partition& p) { return to_array(p.linking_variables); })
      .def_readonly("modularity", &Partition::modularity)
      .def_readonly("seconds", &Partition::seconds);

  bind_kind<TransportProblem, TransportResult>(module, "Transport", "TransportResult")
      .def(py::init(&make_transport))
      .def("store_unmet_cost",
           [](TransportProblem& problem, double cost) {
             problem.unmet_cost = cost;
             validate(problem);
           })
      .def("store_rules", store_rules)
      .def("has_extra", [](const TransportProblem& p) { return !p.rules.extra.empty(); })
      .def("group_limits", group_limit_rows)
      .def("ids",
           [](const TransportProblem& p) {
             return std::pair(p.demand.all_ids(), p.supply.all_ids());
           })
      .def("amounts", [](const TransportProblem& p) {
        return std::pair(to_array(p.demand.amounts), to_array(p.supply.amounts));
      });
  bind_kind<LinearProgram, LpResult>(module, "Program", "LpResult")
      .def(py::init(&make_program))
      .def("names", [](const LinearProgram& p) {
        return std::pair(p.all_variable_names(), p.all_row_names());
      });

  module.def("solve_options", [] { return help_of(solve_options); });
  module.def("table_options", [] { return help_of(table_options); });
  module.def("solve_items", solve_items, Unlocked());
  module.def("solve_scenarios", solve_scenarios, Unlocked());
  module.def("generate", generate_by_name, Unlocked());
  module.def(
      "read",
      [](const std::string& path, const Say& on_warning) {
        return read_problem(path, {"auto", "auto", on_warning});
      },
      Unlocked());
  module.def(
      "read_tables",
      [](const Flags& flags, const Texts& costs, const Say& on_warning, const Say& on_note) {
        TableFiles files;
        set_all(flags, table_options(files));
        if (!costs.empty()) {
          files.costs = costs.front();
          files.more_costs.assign(costs.begin() + 1, costs.end());
        }
        files.format.on_warning = on_warning;
        files.format.on_note = on_note;
        return read_tables(files);
      },
      Unlocked());
}
