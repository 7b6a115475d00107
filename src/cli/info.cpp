#include <fmt/format.h>

#include "src/base/sum.hpp"
#include "src/cli/console.hpp"
#include "src/cli/problem_flags.hpp"
#include "src/io/json.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/recognise.hpp"

namespace bdd::cli {
namespace {

const char* name_of(Geometry geometry) {
  if (geometry == Geometry::none) return "none";
  return geometry == Geometry::planar ? "planar" : "spherical";
}

std::vector<std::string> ids_of(const Sites& sites, const std::vector<std::uint32_t>& chosen) {
  std::vector<std::string> ids;
  ids.reserve(chosen.size());
  for (const std::uint32_t site : chosen) ids.push_back(sites.id(site));
  return ids;
}

std::string first_few(std::vector<std::string> ids) {
  constexpr std::size_t kShown = 5;
  if (ids.size() > kShown) {
    ids.resize(kShown);
    ids.emplace_back("...");
  }
  return ids.empty() ? "" : fmt::format(" ({})", fmt::join(ids, ", "));
}

std::vector<std::string> rules_of(const Rules& rules) {
  std::vector<std::string> all;
  if (!rules.least_loads.empty())
    all.push_back(fmt::format("least loads of {:.12g}", sum_of(rules.least_loads)));
  if (!rules.extra.empty())
    all.push_back(fmt::format("extra capacity of {:.12g}", sum_of(rules.extra)));
  if (rules.extra_budget) all.push_back(fmt::format("a budget of {:.12g}", *rules.extra_budget));
  if (!rules.group_limits.empty())
    all.push_back(fmt::format("{} group limits", rules.group_limits.size()));
  if (!rules.pair_limits.empty())
    all.push_back(fmt::format("{} forbidden or limited pairs", rules.pair_limits.size()));
  return all;
}

class Info final : public Command {
  Usage usage() override {
    Usage usage{"info", "Show an instance's sizes, totals and unreachable sites", "INPUT",
                input_.options()};
    usage.add(some_solve_options(settings_, {"threads"}));
    return usage;
  }

  ExitCode run(const Invocation& call) override {
    const int threads = threads_of(settings_);
    std::visit([&](const auto& problem) { print_facts(problem, call, threads); },
               input_.read(call.arguments, threads, !call.quiet));
    return kSuccess;
  }

  ProblemInput input_;
  SolveOptions settings_;
};

}  // namespace

void print_facts(const TransportProblem& problem, const Invocation& call, int threads) {
  const ProblemFacts facts = describe(problem, threads);
  const auto lone_sites = ids_of(problem.demand, facts.unreachable_demand_sites);
  const auto lone_suppliers = ids_of(problem.supply, facts.unreachable_supply_sites);
  if (call.json) {
    return print_result(to_text({{"demand_sites", problem.demand.size()},
                                 {"supply_sites", problem.supply.size()},
                                 {"arcs", facts.arcs},
                                 {"stored_arcs", problem.costs.has_value()},
                                 {"geometry", name_of(problem.geometry)},
                                 {"radius", or_null(problem.radius)},
                                 {"unmet_cost", or_null(problem.unmet_cost)},
                                 {"rules", rules_of(problem.rules)},
                                 {"total_demand", facts.total_demand},
                                 {"total_capacity", facts.total_capacity},
                                 {"unreachable_demand", facts.unreachable_demand},
                                 {"unreachable_demand_sites", lone_sites.size()},
                                 {"unreachable_supply_sites", lone_suppliers.size()},
                                 {"unreachable_demand_ids", lone_sites},
                                 {"unreachable_supply_ids", lone_suppliers}}));
  }
  std::string text = fmt::format(
      "demand sites  {}, with a demand of {:.12g}\nsuppliers     {}, with a capacity of {:.12g}\n"
      "arcs          {}, {}",
      problem.demand.size(), facts.total_demand, problem.supply.size(), facts.total_capacity,
      facts.arcs, problem.costs ? "stored" : "by distance");
  if (problem.radius) text += fmt::format(", within a radius of {}", *problem.radius);
  if (problem.unmet_cost) text += fmt::format("\nunmet cost    {}", *problem.unmet_cost);
  if (problem.rules.matter())
    text += fmt::format("\nrules         {}", fmt::join(rules_of(problem.rules), ", "));
  print_result(text + fmt::format("\nunreachable   {} demand sites{} with a demand of {:.12g}, "
                                  "and {} suppliers{}\n",
                                  lone_sites.size(), first_few(lone_sites),
                                  facts.unreachable_demand, lone_suppliers.size(),
                                  first_few(lone_suppliers)));
}

void print_facts(const LinearProgram& program, const Invocation& call, int /*threads*/) {
  const SparseMatrix& matrix = program.matrix;
  const char* sense = program.maximize ? "maximize" : "minimize";
  const bool quadratic = !program.quadratic.empty();
  const bool transportation = recognise(Minimisation(program).model()).has_value();
  print_result(
      call.json
          ? to_text({{"variables", matrix.columns()},
                     {"rows", matrix.rows},
                     {"nonzeros", matrix.values.size()},
                     {"sense", sense},
                     {"quadratic", quadratic},
                     {"problem", transportation ? "transportation" : "general"}})
          : fmt::format(
                "variables  {}\nrows       {}\nnon-zeros  {}\nobjective  {}, {}\nproblem    {}\n",
                matrix.columns(), matrix.rows, matrix.values.size(), sense,
                quadratic ? "quadratic" : "linear", transportation ? "transportation" : "general"));
}

std::unique_ptr<Command> info_command() { return std::make_unique<Info>(); }

}  // namespace bdd::cli
