#include <fmt/format.h>

#include "bdd/bdd.hpp"
#include "src/base/limits.hpp"
#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"

namespace bdd::cli {
namespace {

// California, or something that the emulated device can do in seconds.
TransportProblem default_problem(const SolveOptions& options) {
  Recipe recipe;
  recipe.state = "california";
  if (options.device != "cpu") {
    const std::vector<Gpu> gpus = list_devices().gpus;
    if (!gpus.empty() && gpus.front().emulated) recipe.state = "georgia";
  }
  return generate(recipe);
}

double instances_per_second(const SolveOptions& asked, bool emulated) {
  std::vector<BatchItem> items;
  Recipe recipe;
  recipe.state = "georgia";
  for (recipe.seed = 1; recipe.seed <= (emulated ? 2 : 64); ++recipe.seed)
    items.push_back({"georgia", [problem = generate(recipe)] { return Problem(problem); }});
  SolveOptions options = asked;
  options.blocks.reset();
  const Stopwatch watch;
  solve_batch(items, options, [](const BatchOutcome& outcome) {
    if (const auto* failed = std::get_if<BatchOutcome::Failed>(&outcome.end))
      throw DeviceError(failed->message);
  });
  return static_cast<double>(items.size()) / watch.seconds();
}

std::string describe(const Throughput& figures) {
  std::string text =
      fmt::format("device   {}{}; {} working arcs in {} blocks\n", figures.device,
                  figures.emulated ? " (emulated)" : "", figures.working_arcs, figures.blocks);
  for (const auto& [streams, rate] : figures.steps) {
    text += fmt::format("steps    {:.0f} M arc-steps a second{}\n", rate / 1e6,
                        streams > 0 ? fmt::format(" on {} streams", streams) : "");
  }
  return text + fmt::format(
                    "pricing  {:.2f} ms with the restart\n"
                    "table    {:.1f} GB/s over {:.0f} MB, against {:.1f} GB/s for a copy\n",
                    1e3 * figures.pricing_seconds, figures.table_bytes_per_second / 1e9,
                    static_cast<double>(figures.table_bytes) / 1e6,
                    figures.copy_bytes_per_second / 1e9);
}

class Bench final : public Command {
  Usage usage() override {
    return {"bench", "Time the kernels and whole solves on a device", "INPUT (default: California)",
            some_solve_options(options_, {"device", "no-fallback", "threads", "streams", "simd",
                                          "blocks", "unmet-cost", "serve-max"})};
  }

  ExitCode run(const Invocation& call) override {
    if (call.arguments.size() > 1) throw InputError("bench takes at most one instance");
    const TransportProblem problem = call.arguments.empty()
                                         ? default_problem(options_)
                                         : read_transport_problem(call.arguments[0]);
    SolveOptions warning_once = options_;
    warning_once.on_warning = log_warning;
    const Throughput figures = measure_throughput(problem, warning_once);
    std::string text = describe(figures);
    Json json{{"device", figures.device},
              {"emulated", figures.emulated},
              {"blocks", figures.blocks},
              {"working_arcs", figures.working_arcs},
              {"pricing_seconds", figures.pricing_seconds},
              {"table_bytes", figures.table_bytes},
              {"pricing_gb_per_second", figures.table_bytes_per_second / 1e9},
              {"copy_gb_per_second", figures.copy_bytes_per_second / 1e9}};
    for (const auto& [streams, rate] : figures.steps) {
      json["steps"].push_back(
          {{"streams", streams > 0 ? Json(streams) : Json()}, {"arc_steps_per_second", rate}});
    }
    for (const auto& [name, calls] :
         {std::pair{"round", figures.calls_of_a_round}, {"pricing", figures.calls_of_a_pricing}}) {
      if (!calls) continue;
      json["calls"][name] = {{"launches", calls->launches}, {"host_waits", calls->waits}};
      text += fmt::format("calls    {} launches and {} host waits in a {}\n", calls->launches,
                          calls->waits, name);
    }
    const double rate = instances_per_second(options_, figures.emulated);
    json["instances_per_second"] = rate;
    text += fmt::format("batch    {:.3g} instances of Georgia a second\n", rate);
    ExitCode code = kSuccess;
    for (bool more = true; more; options_.device = "cpu") {
      const TransportResult result = solve(problem, options_);
      text += fmt::format("solve    {} in {:.3f} s on {}\n", to_string(result.status),
                          result.seconds.back().second, result.device);
      json["solves"].push_back(Json::parse(summary_json(problem, result)));
      if (result.status == Status::device_error) code = kFailure;
      more = result.device != "cpu";
    }
    print_result(call.json ? to_text(json) : text);
    return code;
  }

  SolveOptions options_;
};

}  // namespace

std::unique_ptr<Command> bench_command() { return std::make_unique<Bench>(); }

}  // namespace bdd::cli
