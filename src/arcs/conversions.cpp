#include <fmt/format.h>

#include "src/arcs/arc_source.hpp"
#include "src/base/memory.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/recognise.hpp"
#include "src/model/row_names.hpp"
#include "src/model/rules.hpp"

namespace bdd {

namespace {

// The rows after the suppliers' are the group limits', and the budget's. Each column keeps two
// entries, so the program is still a network.
void add_rules(const TransportProblem& problem, LinearProgram& program) {
  const Rules& rules = problem.rules;
  const auto first_supplier = static_cast<std::uint32_t>(problem.demand.size());
  const auto add_row = [&](std::string name, double most) {
    program.row_names.push_back(std::move(name));
    program.row_lower.push_back(0);
    program.row_upper.push_back(most);
    return program.matrix.rows++;
  };
  const auto end_variable = [&](std::string name, double cost, double lower, double upper) {
    program.matrix.end_column();
    program.variable_names.push_back(std::move(name));
    program.cost.push_back(cost);
    program.lower.push_back(lower);
    program.upper.push_back(upper);
  };
  for (std::size_t k = 0; k < rules.group_limits.size(); ++k) {
    program.matrix.add(first_supplier + rules.group_limits[k].supplier, 1);
    program.matrix.add(add_row(fmt::format("g{}", k + 1), 0), -1);
    end_variable(fmt::format("y{}", k + 1), 0, 0, rules.group_limits[k].limit);
  }
  const std::uint32_t budget = rules.extra_budget ? add_row("budget", *rules.extra_budget) : 0;
  for (std::uint32_t j = 0; rules.matter() && j < problem.supply.size(); ++j) {
    const SupplierTerms terms(problem, j);
    program.row_lower[first_supplier + j] = std::min(terms.least, terms.capacity);
    if (terms.extra == 0 && terms.forced() == 0) continue;
    program.matrix.add(first_supplier + j, -1);
    if (rules.extra_budget) program.matrix.add(budget, 1);
    // A least load that fits exactly must not be lost to the rounding of the difference.
    const bool fits = terms.least <= (terms.capacity + terms.extra) * (1 + 1e-15);
    end_variable(fmt::format("a{}", j + 1), terms.extra_cost,
                 fits ? std::min(terms.forced(), terms.extra) : terms.forced(), terms.extra);
  }
}

}  // namespace

LinearProgram to_linear_program(const TransportProblem& problem, int threads) {
  constexpr double kBytesPerVariable = 130;
  validate(problem);
  const auto arcs = arcs_of(problem);
  const std::uint64_t count = count_arcs(*arcs, threads).back();
  require_memory(kBytesPerVariable * static_cast<double>(count),
                 fmt::format("a program with {} variables", count));

  LinearProgram program;
  const auto sites = static_cast<std::uint32_t>(problem.demand.size());
  program.matrix.rows = sites + static_cast<std::uint32_t>(problem.supply.size());
  program.row_lower = program.row_upper = problem.demand.amounts;
  program.row_lower.resize(program.matrix.rows, -kInfinity);
  program.row_upper.insert(program.row_upper.end(), problem.supply.amounts.begin(),
                           problem.supply.amounts.end());
  program.row_names = site_row_names(sites, problem.supply.size());
  const RuleIndex index(problem);
  const auto end_variable = [&](std::string name, double cost, double limit) {
    program.matrix.end_column();
    program.upper.push_back(limit);
    program.cost.push_back(cost);
    program.variable_names.push_back(std::move(name));
  };
  for (std::uint32_t site = 0; site < sites; ++site) {
    arcs->for_each_arc(site, [&](std::uint32_t supplier, double cost) {
      const double limit = index.pair_limit(site, supplier);
      if (limit == 0) return;
      const std::uint32_t group_limit = index.group_limit(site, supplier);
      program.matrix.add(site, 1);
      program.matrix.add(
          group_limit == RuleIndex::kNone ? sites + supplier : program.matrix.rows + group_limit,
          1);
      end_variable(fmt::format("x{}_{}", site + 1, supplier + 1), cost, limit);
    });
    if (!problem.unmet_cost) continue;
    program.matrix.add(site, 1);
    end_variable(fmt::format("u{}", site + 1), *problem.unmet_cost, kInfinity);
  }
  program.lower.assign(program.cost.size(), 0);
  add_rules(problem, program);
  return program;
}

std::optional<TransportProblem> to_transport_problem(const LinearProgram& program) {
  validate(program);
  std::optional<Recognised> found = recognise(Minimisation(program).model());
  if (!found || found->offset != 0 || program.maximize ||
      found->supply_rows.size() != found->problem.supply.size()) {
    return std::nullopt;
  }
  const std::vector<std::string> names = program.all_row_names();
  for (const auto& row : found->demand_rows) found->problem.demand.ids.push_back(names[row.index]);
  for (const auto& row : found->supply_rows) found->problem.supply.ids.push_back(names[row.index]);
  return std::move(found->problem);
}

}  // namespace bdd
