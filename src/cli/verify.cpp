#include <fmt/format.h>

#include "bdd/solve.hpp"
#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"

namespace bdd::cli {
namespace {

std::string terms_of(const TransportResult& result) {
  if (result.unmet_cost) return fmt::format("unmet demand costs {}", *result.unmet_cost);
  return result.serve_max ? "as much as possible is served" : "all demand must be met";
}

class Verify final : public Command {
  Usage usage() override {
    Usage usage{"verify", "Check a result folder from scratch", "INPUT DIR", input_.options()};
    usage.add(some_solve_options(terms_, {"unmet-cost", "serve-max", "threads"}));
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    if (call.arguments.empty()) throw InputError("verify takes an instance and a result folder");
    return std::visit(
        [&](const auto& problem) { return check(problem, call); },
        input_.read({call.arguments.begin(), call.arguments.end() - 1}, threads_of(terms_)));
  }

  ExitCode check(const TransportProblem& problem, const Invocation& call) const {
    auto [result, faults] = read_result(problem, call.arguments.back());
    if ((terms_.unmet_cost && terms_.unmet_cost != result.unmet_cost) ||
        (terms_.serve_max && !result.serve_max) ||
        (problem.unmet_cost && !result.unmet_cost && !result.serve_max)) {
      faults.push_back("the result is for other terms: " + terms_of(result));
    }
    return report(result, faults, verify(problem, result, threads_of(terms_)),
                  ", where " + terms_of(result), call);
  }

  static ExitCode check(const LinearProgram& program, const Invocation& call) {
    const auto [result, faults] = read_result(program, call.arguments.back());
    return report(result, faults, verify(program, result), "", call);
  }

  static ExitCode report(const Summary& result, std::vector<std::string> faults,
                         const std::vector<std::string>& more_faults, const std::string& terms,
                         const Invocation& call) {
    faults.insert(faults.end(), more_faults.begin(), more_faults.end());
    for (const std::string& fault : faults) log_line("fault: " + fault);
    if (call.json) {
      print_result(to_text({{"valid", faults.empty()},
                            {"status", to_string(result.status)},
                            {"objective", or_null(result.objective)},
                            {"bound", or_null(result.bound)},
                            {"gap", or_null(result.gap)},
                            {"faults", faults}}));
    } else if (!call.quiet) {
      print_result(fmt::format("{}: {}{}\n", faults.empty() ? "verified" : "NOT verified",
                               to_string(result.status), terms));
    }
    return faults.empty() ? kSuccess : kFailure;
  }

  ProblemInput input_;
  SolveOptions terms_;
};

}  // namespace

std::unique_ptr<Command> verify_command() { return std::make_unique<Verify>(); }

}  // namespace bdd::cli
