#include "bdd/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>

#include "bdd/devices.hpp"
#include "bdd/error.hpp"
#include "bdd/report.hpp"
#include "src/api/output.hpp"
#include "src/base/limits.hpp"
#include "src/base/parse.hpp"
#include "src/base/sum.hpp"
#include "src/cli/console.hpp"
#include "src/cli/interrupt.hpp"
#include "src/cli/problem_flags.hpp"

namespace bdd::cli {
namespace {

bool has_places(const TransportProblem& problem) { return problem.geometry != Geometry::none; }
bool has_places(const LinearProgram& /*program*/) { return false; }

std::string size_text(const TransportProblem& problem) {
  return fmt::format("{} demand sites and {} suppliers", problem.demand.size(),
                     problem.supply.size());
}

std::string size_text(const LinearProgram& program) {
  return fmt::format("{} variables in {} rows", program.matrix.columns(), program.matrix.rows);
}

std::string own_lines(const TransportResult& result) {
  return (result.unmet ? fmt::format("unmet      {:.12g}\n", *result.unmet) : "") +
         (result.added.empty() ? "" : fmt::format("added      {:.12g}\n", sum_of(result.added)));
}

std::string own_lines(const LpResult& result) {
  if (!result.primal_residual || !result.dual_residual) return "";
  return fmt::format("residuals  {:.2g} primal, {:.2g} dual\n", *result.primal_residual,
                     *result.dual_residual);
}

template <class Result>
std::string summary_text(const Result& result) {
  std::string text = fmt::format("status     {}\n", to_string(result.status));
  if (result.objective) text += fmt::format("objective  {:.12g}\n", *result.objective);
  if (result.bound) text += fmt::format("bound      {:.12g}\n", *result.bound);
  if (result.gap) text += fmt::format("gap        {:.3g}\n", *result.gap);
  text += own_lines(result);
  if (result.blocks > 0) {
    text += fmt::format("work       {} blocks, {} border rows, {} rounds, {} pivots\n",
                        result.blocks, result.border_rows, result.rounds, result.pivots);
  }
  return text +
         fmt::format("time       {:.3f} s on {}\n", result.seconds.back().second, result.device);
}

class Solve final : public Command {
  Usage usage() override {
    Usage usage{"solve", "Solve an instance, or site tables", "INPUT", input_.options()};
    usage.add(solve_options(options_));
    usage.add(
        {text_option("output", "DIR", "Write the result files here", folder_),
         switch_option("report", "Add report.html, and GeoJSON if the sites have places", report_),
         switch_option("geojson", "Add the GeoJSON files alone", geojson_),
         text_option("warm-start", "DIR", "Start from an earlier result or checkpoint", earlier_)},
        "Results");
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    const Stopwatch watch;
    validate(options_);
    if ((report_ || geojson_) && folder_.empty())
      throw InputError("--report and --geojson need --output DIR");
    options_.interrupt = &catch_interrupts();
    options_.ranks = call.ranks;
    std::future<void> opening;
    if (parse_count(options_.device))
      opening = std::async(std::launch::async | std::launch::deferred, start_device, options_);
    const Problem problem = input_.read(call.arguments, threads_of(options_), !call.quiet);
    input_is_read();
    if (opening.valid()) opening.get();
    return std::visit([&](const auto& kind) { return run_on(kind, call, watch); }, problem);
  }

  template <class Kind>
  ExitCode run_on(const Kind& problem, const Invocation& call, const Stopwatch& watch) {
    WarmStart start;
    if (!earlier_.empty()) {
      start = read_warm_start(problem, earlier_, logging_format(!call.quiet));
      options_.warm_start = &start;
    }
    if (!folder_.empty()) prepare_output(problem, folder_, options_, log_warning);
    const double read_seconds = watch.seconds();
    if (options_.time_limit)
      options_.time_limit = std::max(*options_.time_limit - read_seconds, 0.0);

    auto result = solve_with_progress(problem, call.quiet);
    result.seconds.emplace(result.seconds.begin(), "read", read_seconds);
    result.seconds.back().second = watch.seconds();
    if (!result.message.empty()) {
      log_line(fmt::format("{}: {}", to_string(result.status), result.message));
    }
    if (geojson_ && !has_places(problem))
      log_warning("there is no GeoJSON, since the problem has no places");
    if (!folder_.empty())
      write_result_with(problem, result, folder_, {report_, geojson_, threads_of(options_)});
    if (call.json) {
      print_result(summary_json(problem, result));
    } else {
      print_result(summary_text(result));
    }
    return exit_code_of(to_string(result.status));
  }

  template <class Kind>
  auto solve_with_progress(const Kind& problem, bool quiet) const -> decltype(solve(problem)) {
    ProgressDisplay display;
    SolveOptions options = options_;
    options.on_warning = [&](const std::string& warning) {
      display.clear();
      log_warning(warning);
    };
    if (!quiet) {
      log_line("solving for " + size_text(problem));
      options.on_note = [&](const std::string& note) {
        display.clear();
        log_line(note);
      };
      options.on_progress = [&](const Progress& progress) { display.show(progress); };
    }
    return solve(problem, options);
  }

  ProblemInput input_;
  SolveOptions options_;
  std::string folder_, earlier_;
  bool report_ = false, geojson_ = false;
};

}  // namespace

std::unique_ptr<Command> solve_command() { return std::make_unique<Solve>(); }

}  // namespace bdd::cli
