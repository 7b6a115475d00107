#include <fmt/format.h>

#include "src/arcs/arc_source.hpp"
#include "src/base/memory.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/recognise.hpp"
#include "src/model/row_names.hpp"

namespace bdd {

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
  const auto end_variable = [&](std::string name, double cost) {
    program.matrix.end_column();
    program.cost.push_back(cost);
    program.variable_names.push_back(std::move(name));
  };
  for (std::uint32_t site = 0; site < sites; ++site) {
    arcs->for_each_arc(site, [&](std::uint32_t supplier, double cost) {
      program.matrix.add(site, 1);
      program.matrix.add(sites + supplier, 1);
      end_variable(fmt::format("x{}_{}", site + 1, supplier + 1), cost);
    });
    if (!problem.unmet_cost) continue;
    program.matrix.add(site, 1);
    end_variable(fmt::format("u{}", site + 1), *problem.unmet_cost);
  }
  program.lower.assign(program.cost.size(), 0);
  program.upper.assign(program.cost.size(), kInfinity);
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
