// Written against version 0.1, and never to be edited: what compiled and passed there must do so
// for good. Structs are also filled by position, which holds the order of their fields.
#include <bdd/bdd.hpp>
#include <cmath>
#include <filesystem>
#include <iostream>

namespace {

int failures = 0;

void expect(bool holds, const char* what) {
  if (!holds) std::cerr << "failed: " << what << '\n';
  failures += holds ? 0 : 1;
}

void use_transport(const std::string& folder) {
  const bdd::TransportProblem problem{{{10, 20}, {"a", "b"}, {}, {}},
                                      {{15, 25}, {}, {}, {}},
                                      bdd::Geometry::none,
                                      bdd::CostTable(2, 2, {{0, 0, 1.5}, {1, 0, 2.0}, {1, 1, 3.0}}),
                                      std::nullopt,
                                      50.0,
                                      false};
  bdd::validate(problem);
  expect(bdd::describe(problem).arcs == 3 && bdd::list_arcs(problem, 1).row_starts()[1] == 1,
         "arcs");
  expect(bdd::kMostSites == 1U << 30 && bdd::kLargestNumber == 1e100, "limits");

  bdd::SolveOptions options{"cpu", true, "proximal", "none"};
  for (const bdd::Option& option : bdd::solve_options(options)) {
    if (option.name == "time-limit") option.set("100");
  }
  std::optional<double> last;
  options.on_progress = [&](const bdd::Progress& at) { last = at.objective; };
  const bdd::TransportResult result = bdd::solve(problem, options);
  expect(bdd::to_string(result.status) == "optimal" && result.objective == 70 && last == 70,
         "the optimum");
  expect(result.flows.size() == 3 && result.supplier_prices[0] == 1 && result.unmet == 0,
         "the plan");
  expect(result.seconds.back().first == "total" && result.device == "cpu" && result.blocks == 1,
         "the summary");
  expect(bdd::verify(problem, result, 1).empty(), "verify");

  bdd::prepare_result_folder(problem, folder + "/out");
  bdd::write_result(problem, result, folder + "/out",
                    bdd::extra_files(problem, result, true, false));
  const auto [stored, faults] = bdd::read_result(problem, folder + "/out");
  expect(faults.empty() && bdd::summary_json(problem, stored) == bdd::summary_json(problem, result),
         "the result folder");
  bdd::write_checkpoint(problem, {{1, 0}, {{0, 0, 10}}, {}}, folder + "/out");
  const bdd::WarmStart start = bdd::read_warm_start(problem, folder + "/out", {"auto", "auto", {}});
  options.warm_start = &start;
  bdd::write_problem(problem, folder + "/a.bin");
  expect(bdd::solve(bdd::read_transport_problem(folder + "/a.bin"), options).objective == 70,
         "the warm start");

  bdd::write_problem(problem, folder + "/tables");
  const bdd::TableFiles files{folder + "/tables/demand.csv",
                              folder + "/tables/supply.csv",
                              folder + "/tables/costs.csv",
                              3.0,
                              "",
                              "",
                              "",
                              {"auto", "point", {}, {}},
                              "miles",
                              0.5,
                              1,
                              std::nullopt,
                              "id=b",
                              "",
                              true};
  expect(bdd::solve(bdd::read_tables(files)).objective == 20, "the tables");
  expect(bdd::to_transport_problem(bdd::to_linear_program(problem)).has_value(), "the conversions");
}

void use_program(const std::string& folder) {
  const bdd::LinearProgram program{{2, {0, 2, 4}, {0, 1, 0, 1}, {1, 1, 1, 3}},
                                   {3, 2},
                                   {0, 0},
                                   {3, 3},
                                   {-bdd::kInfiniteBound, -bdd::kInfiniteBound},
                                   {4, 9},
                                   1,
                                   true,
                                   {},
                                   {},
                                   {},
                                   {}};
  bdd::write_problem(program, folder + "/a.mps");
  const bdd::LpResult result =
      bdd::solve(std::get<bdd::LinearProgram>(bdd::read_problem(folder + "/a.mps")));
  expect(std::abs(result.objective.value_or(0) - 12) < 1e-4 && std::abs(result.duals[0] - 2) < 1e-4,
         "the LP");
  expect(!result.transportation && bdd::verify(program, result).empty() &&
             !bdd::report_html(program, result).empty(),
         "its check");
  const bdd::LinearProgram knapsack = bdd::generate(bdd::KnapsackRecipe{1, 20, 10, 2, 0.8, 0});
  const bdd::Partition blocks = bdd::partition(knapsack);
  bdd::write_decomposition(knapsack, blocks, folder + "/a.dec");
  expect(blocks.sizes.size() == 2 && blocks.border_rows == 0, "the partition");
}

void use_the_rest() {
  bdd::Recipe recipe;
  recipe.state = "georgia";
  recipe.demand_sites = 40;
  const bdd::TransportProblem problem = bdd::generate(recipe);
  expect(bdd::geojson_files(problem, bdd::solve(problem)).size() == 3, "GeoJSON");
  expect(bdd::partition(bdd::EdgeList{{"a", "b"}, {{0, 1}}}).block_of.size() == 2, "the graph");
  expect(bdd::list_devices().cpu_threads > 0, "the devices");
  try {
    bdd::read_linear_program("no such file.mps");
    expect(false, "an error");
  } catch (const bdd::InputError& error) {
    expect(dynamic_cast<const bdd::Error*>(&error) != nullptr, "its base");
  }
}

}  // namespace

// Takes a folder to work in.
int main(int count, char** arguments) try {
  if (count != 2) return 2;
  std::filesystem::remove_all(arguments[1]);
  use_transport(arguments[1]);
  use_program(arguments[1]);
  use_the_rest();
  return failures;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
