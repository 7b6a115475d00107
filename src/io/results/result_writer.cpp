#include <algorithm>

#include "bdd/error.hpp"
#include "bdd/io.hpp"
#include "src/io/results/flow_totals.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

void write_plan(OutputFolder& output, const TransportProblem& problem,
                const TransportResult& result, int threads) {
  TableWriter flows(output.add("flows.csv"), "demand_id,supply_id,flow,cost");
  flows.rows(result.flows.size(), threads, [&](std::size_t k, CsvRows& table) {
    const Flow& flow = result.flows[k];
    table.row(problem.demand.id(flow.demand), problem.supply.id(flow.supplier), flow.amount,
              flow.cost);
  });
  const FlowTotals totals(problem, result.flows);
  const auto if_planned = [&](auto value) {
    return result.status != Status::infeasible ? std::optional(value) : std::nullopt;
  };
  TableWriter by_demand(output.add("by_demand.csv"),
                        "id,demand,served,unmet,mean_cost,price,block");
  by_demand.rows(problem.demand.size(), threads, [&](std::size_t site, CsvRows& table) {
    std::optional<std::uint64_t> block;
    if (site < result.block_of_site.size()) block = result.block_of_site[site];
    table.row(problem.demand.id(site), problem.demand.amounts[site],
              if_planned(totals.served(site)), entry(result.unmet_by_site, site),
              totals.mean_cost(site), entry(result.demand_prices, site), block);
  });
  const bool adds = !problem.rules.extra.empty();
  TableWriter by_supply(output.add("by_supply.csv"),
                        adds ? "id,capacity,used,price,added" : "id,capacity,used,price");
  by_supply.rows(problem.supply.size(), threads, [&](std::size_t j, CsvRows& table) {
    const auto row = [&](const auto&... more) {
      table.row(problem.supply.id(j), problem.supply.amounts[j], if_planned(totals.used(j)),
                entry(result.supplier_prices, j), more...);
    };
    adds ? row(entry(result.added, j)) : row();
  });
  if (problem.rules.group_limits.empty()) return;
  const std::vector<double> loads = group_loads(problem, result.flows);
  TableWriter by_limit(output.add("by_group_limit.csv"), "supply_id,group,limit,used,price");
  for (std::size_t k = 0; k < loads.size(); ++k) {
    const auto& [supplier, group, limit] = problem.rules.group_limits[k];
    by_limit.row(problem.supply.id(supplier), group, limit, if_planned(loads[k]),
                 entry(result.group_prices, k));
  }
}

void write_shortage(OutputFile& file, const TransportProblem& problem, const Shortage& shortage) {
  TableWriter table(file, "id,group");
  for (std::uint64_t group = 0; group < shortage.groups.size(); ++group) {
    for (const std::uint32_t site : shortage.groups[group].demand_sites) {
      table.row(problem.demand.id(site), group);
    }
  }
}

}  // namespace

void prepare_result_folder(const TransportProblem& problem, const std::string& folder) {
  // A site has a line of its own and, at a vertex, about one flow with two ids.
  std::uint64_t bytes = 0;
  for (const Sites* sites : {&problem.demand, &problem.supply}) {
    bytes += 90 * sites->size();
    for (const std::string& id : sites->ids) bytes += 3 * id.size();
  }
  try_result_folder(folder, {"flows.csv", "by_demand.csv", "by_supply.csv"}, bytes);
}

void write_result(const TransportProblem& problem, const TransportResult& result,
                  const std::string& folder, const std::vector<ExtraFile>& extras) {
  write_result_files(problem, result, folder, 0,
                     [&](OutputFolder& output) { add_files(output, extras); });
}

void write_result_files(const TransportProblem& problem, const TransportResult& result,
                        const std::string& folder, int threads,
                        const std::function<void(OutputFolder&)>& add_extras) {
  for (const Flow& flow : result.flows) {
    if (flow.demand < problem.demand.size() && flow.supplier < problem.supply.size()) continue;
    throw InputError("the result has a flow between sites that the problem does not have");
  }
  OutputFolder output(folder);
  write_plan(output, problem, result, threads);
  if (result.shortage) write_shortage(output.add("shortage.csv"), problem, *result.shortage);
  add_extras(output);
  commit_result(output, result, summary_json(problem, result));
}

}  // namespace bdd
