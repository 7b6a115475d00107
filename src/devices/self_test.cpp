#include <fmt/format.h>

#include <cmath>

#include "bdd/bdd.hpp"
#include "src/decompose/device.hpp"
#include "src/devices/compare_shards.hpp"
#include "src/lp/methods.hpp"
#include "src/lp/rounds/pdlp.hpp"
#include "src/model/options.hpp"
#include "src/transport/shard_input.hpp"

namespace bdd {
namespace {

SolveOptions options_for(const std::string& device, const std::string& simd) {
  SolveOptions options;
  options.device = device;
  options.no_fallback = true;
  options.simd = simd;
  options.blocks = 6;
  options.streams = 4;
  options.unmet_cost = 60;
  return options;
}

std::string compare_kernels(const TransportProblem& problem, const SolveOptions& options,
                            std::size_t shared_memory, std::size_t table_memory) {
  const SolveOptions plain = options_for("cpu", "portable");
  const Limits none;
  const auto arcs = arcs_of(problem, threads_of(options));
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  Device device(options);
  device.settings.shared_memory = shared_memory;
  device.settings.table_memory = table_memory;
  const ShardInput input = sample_input(prepared, device);
  return compare_shards(*device.make_shard(input), *Device(plain).make_shard(input), input,
                        transport::first_primal_weight(prepared, input));
}

std::string compare_solves(const TransportProblem& problem, SolveOptions options) {
  SolveOptions plain = options_for("cpu", "portable");
  options.finish_after = plain.finish_after = 60;
  const TransportResult got = solve(problem, options);
  const TransportResult wanted = solve(problem, plain);
  if (got.status != Status::optimal)
    return fmt::format("{} {}", to_string(got.status), got.message);
  if (!(std::abs(got.objective.value_or(0) / wanted.objective.value_or(0) - 1) <= 1e-9)) {
    return "the objective differs from the CPU's";
  }
  // The finish would reach the optimum from any point, so the rounds must be seen to help.
  if (got.pivots > 3 * wanted.pivots + 100) {
    return fmt::format("the finish took {} pivots, and on the CPU {}", got.pivots, wanted.pivots);
  }
  const std::vector<std::string> faults = verify(problem, got);
  return faults.empty() ? "" : faults.front();
}

// The same point after a few rounds, by each rule of exchange, with rows or columns on the border.
std::string compare_lp_kernels(const SolveOptions& options, std::size_t shared_memory) {
  LinearProgram model = as_minimisation(generate(KnapsackRecipe{1, 600, 90, 3, 0.3, 0.005}));
  LinkedLabels by_rows, by_columns;
  for (std::uint32_t j = 0; j < model.cost.size(); ++j) {
    by_rows.labels.push_back(j / 200);
    model.quadratic.push_back(j % 3 * 100);
    bool links = false;
    for_each_entry(model.matrix, j,
                   [&](std::uint32_t i, double) { links = links || i / 30 != j / 200; });
    if (links) by_columns.linking.push_back(j);
  }
  by_columns.labels = by_rows.labels;
  for (const int trial : {0, 1, 2, 3}) {
    const std::uint64_t local_steps = trial % 2 == 0 ? 1 : 5;
    const auto run = [&](const SolveOptions& chosen) {
      Device device(chosen);
      device.settings.shared_memory = shared_memory;
      lp::Tuning tuning;
      // Rounding must not decide which lines rest.
      tuning.column_margin = tuning.row_margin = 1e10;
      lp::Pdlp pdlp(model, trial < 2 ? by_rows : by_columns, lp::origin_of(model),
                    {device, tuning, {}, 1, local_steps});
      for (int epoch = 0; epoch < 3; ++epoch) {
        if (epoch > 0) pdlp.take_new_costs();
        for (int round = 1; round <= 4; ++round) pdlp.run_round(round == 4);
        pdlp.look(true);
      }
      lp::Point point = pdlp.point();
      point.values.insert(point.values.end(), point.prices.begin(), point.prices.end());
      point.values.push_back(pdlp.fixed_point_error());
      return point.values;
    };
    const std::vector<double> got = run(options), wanted = run(options_for("cpu", "portable"));
    for (std::size_t k = 0; k < got.size(); ++k) {
      if (std::abs(got[k] - wanted[k]) <= 1e-4 * (1 + std::abs(wanted[k]))) continue;
      return fmt::format("with {} local steps, a value is {} instead of {}", local_steps, got[k],
                         wanted[k]);
    }
  }
  return "";
}

}  // namespace

std::vector<DeviceCheck> self_test(const std::string& device) {
  const SolveOptions options = options_for(device, "auto");
  validate(options);
  Recipe recipe;
  recipe.state = "georgia";
  recipe.demand_sites = 700;
  recipe.supply_sites = 600;
  recipe.as_drawn = true;
  const TransportProblem placed = generate(recipe);
  TransportProblem stored = placed;
  stored.costs = list_arcs(placed);

  std::vector<DeviceCheck> checks;
  const auto run = [&](const char* name, const auto& check) {
    try {
      checks.push_back({name, check()});
    } catch (const std::runtime_error& error) {
      checks.push_back({name, error.what()});
    }
  };
  run("tree pricing, layout, steps and exchange",
      [&] { return compare_kernels(placed, options, SIZE_MAX, SIZE_MAX); });
  run("table pricing", [&] { return compare_kernels(stored, options, SIZE_MAX, SIZE_MAX); });
  SolveOptions paper = options;
  paper.method = "subgradient";
  paper.partition = "community";
  run("steps at fixed border prices",
      [&] { return compare_kernels(placed, paper, SIZE_MAX, SIZE_MAX); });
  run("steps and exchanges of a general LP", [&] { return compare_lp_kernels(options, SIZE_MAX); });
  if (device != "cpu") {
    run("the same in blocks too large for shared memory",
        [&] { return compare_lp_kernels(options, 0); });
    run("community detection", [&] {
      SolveOptions on_cpu = paper;
      on_cpu.device = "cpu";
      const bool same = partition(placed, paper).block_of == partition(placed, on_cpu).block_of;
      return same ? "" : "the blocks differ from the CPU's";
    });
    run("steps of blocks too large for shared memory",
        [&] { return compare_kernels(placed, options, 0, SIZE_MAX); });
    run("pricing of a table too large for the device",
        [&] { return compare_kernels(stored, options, SIZE_MAX, 50'000); });
  }
  run("a whole solve", [&] { return compare_solves(placed, options); });
  return checks;
}

}  // namespace bdd
