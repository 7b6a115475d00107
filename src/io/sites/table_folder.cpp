#include "src/io/sites/table_folder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/portable.hpp"
#include "src/io/json.hpp"
#include "src/io/tables/table_writer.hpp"
#include "src/model/rules.hpp"

namespace bdd {
namespace {

// Only a problem with rules is written in version 2.
constexpr int kFormatVersion = 2;

// A column of the rules, whose header is its role.
struct RuleColumn {
  const char* role;
  std::function<void(std::size_t, CsvRows&)> write;
};

template <class List>
void add_column(std::vector<RuleColumn>& columns, const char* role, const List& list) {
  if (!list.empty())
    columns.push_back({role, [&list](std::size_t site, CsvRows& row) { row.field(list[site]); }});
}

std::string map_of(const std::vector<RuleColumn>& columns) {
  std::string map;
  for (const RuleColumn& column : columns)
    map += fmt::format("{0}{1}={1}", map.empty() ? "" : ",", column.role);
  return map;
}

void write_sites(OutputFile& file, const Sites& sites, Geometry geometry, const char* amount,
                 const std::vector<RuleColumn>& rules) {
  const bool spherical = geometry == Geometry::spherical;
  const std::string places = geometry == Geometry::none ? "" : spherical ? "lat,lon," : "x,y,";
  std::string header = "id," + places + amount + (sites.regions.empty() ? "" : ",region") +
                       (sites.names.empty() ? "" : ",name");
  for (const RuleColumn& column : rules) header.append(",").append(column.role);
  TableWriter table(file, header);
  table.rows(sites.size(), 1, [&](std::size_t site, CsvRows& row) {
    row.field(sites.id(site));
    if (geometry != Geometry::none) {
      row.field(spherical ? sites.places[site].y : sites.places[site].x);
      row.field(spherical ? sites.places[site].x : sites.places[site].y);
    }
    row.field(sites.amounts[site]);
    if (!sites.regions.empty()) row.field(sites.regions[site]);
    if (!sites.names.empty()) row.field(sites.names[site]);
    for (const RuleColumn& column : rules) column.write(site, row);
    row.end_row();
  });
}

// Beside places, a limit has no cost table to stand in, so all arcs are listed for it.
bool has_positive_limit(const Rules& rules) {
  return std::any_of(rules.pair_limits.begin(), rules.pair_limits.end(),
                     [](const auto& pair) { return pair.limit > 0; });
}

void write_costs(OutputFile& file, const TransportProblem& problem, const CostTable& costs,
                 bool with_limits) {
  TableWriter table(file, with_limits ? "origin,dest,cost,limit" : "origin,dest,cost");
  const RuleIndex index(problem);
  for (std::uint32_t site = 0; site < costs.demand_sites(); ++site) {
    const std::string origin = problem.demand.id(site);
    for (auto arc = costs.row_starts()[site]; arc < costs.row_starts()[site + 1]; ++arc) {
      const std::uint32_t j = costs.suppliers()[arc];
      const double limit = index.pair_limit(site, j);
      with_limits ? table.row(origin, problem.supply.id(j), costs.costs()[arc],
                              limit < kInfinity ? std::optional(limit) : std::nullopt)
                  : table.row(origin, problem.supply.id(j), costs.costs()[arc]);
    }
  }
}

void write_limits(OutputFolder& output, const TransportProblem& problem, Json& flags) {
  const Rules& rules = problem.rules;
  if (!rules.group_limits.empty()) {
    TableWriter table(output.add("group_limits.csv"), "supply_id,group,limit");
    for (const auto& [supplier, group, limit] : rules.group_limits)
      table.row(problem.supply.id(supplier), group, limit);
  }
  const bool forbids = !rules.pair_limits.empty() && !has_positive_limit(rules);
  if (forbids) {
    TableWriter table(output.add("forbid.csv"), "origin,dest");
    for (const Rules::PairLimit& pair : rules.pair_limits)
      table.row(problem.demand.id(pair.demand), problem.supply.id(pair.supplier));
  }
  flags.update({{"group_limits", !rules.group_limits.empty()},
                {"forbid", forbids},
                {"extra_budget", or_null(rules.extra_budget)},
                {"cost_columns", has_positive_limit(rules) ? "limit=limit" : ""}});
}

}  // namespace

TransportProblem read_table_folder(const std::string& folder, const TextFormat& format,
                                   int threads) {
  TableFiles files;
  files.format.on_warning = format.on_warning;
  files.threads = threads;
  files.demand = path_in(folder, "demand.csv");
  files.supply = path_in(folder, "supply.csv");
  std::optional<double> unmet_cost;
  std::string cost_unit;
  read_json_file(path_in(folder, "instance.json"), kFormatVersion, [&](const Json& json) {
    files.radius = number_at(json, "radius").value_or(kInfinity);
    files.units = json.value("units", files.units);
    unmet_cost = number_at(json, "unmet_cost");
    if (json.value("costs", false)) files.costs = path_in(folder, "costs.csv");
    if (json.value("group_limits", false)) files.group_limits = path_in(folder, "group_limits.csv");
    if (json.value("forbid", false)) files.forbid = path_in(folder, "forbid.csv");
    files.extra_budget = number_at(json, "extra_budget");
    files.demand_columns = json.value("demand_columns", "");
    files.supply_columns = json.value("supply_columns", "");
    files.cost_columns = json.value("cost_columns", "");
    cost_unit = json.value("cost_unit", "");
  });
  // Stored costs are in these units already.
  const bool kilometres = files.units == "km";
  if (kilometres && !files.costs.empty()) files.units = "miles";
  TransportProblem problem = read_tables(files);
  problem.kilometres = kilometres;
  problem.unmet_cost = unmet_cost;
  problem.cost_unit = cost_unit;
  return problem;
}

void write_table_folder(const TransportProblem& problem, const std::string& folder) {
  const Rules& rules = problem.rules;
  std::vector<RuleColumn> of_demand, of_supply;
  add_column(of_demand, "group", rules.groups);
  add_column(of_supply, "minimum", rules.least_loads);
  add_column(of_supply, "extra", rules.extra);
  add_column(of_supply, "extra_cost", rules.extra_costs);
  OutputFolder output(folder);
  write_sites(output.add("demand.csv"), problem.demand, problem.geometry, "demand", of_demand);
  write_sites(output.add("supply.csv"), problem.supply, problem.geometry, "capacity", of_supply);
  const bool with_limits = has_positive_limit(rules), with_costs = problem.costs || with_limits;
  if (with_costs)
    write_costs(output.add("costs.csv"), problem,
                problem.costs ? *problem.costs : list_arcs(problem), with_limits);
  const bool has_rules = rules.matter() || !rules.groups.empty();
  Json flags{{"format_version", has_rules ? kFormatVersion : 1},
             {"radius", or_null(problem.radius)},
             {"unmet_cost", or_null(problem.unmet_cost)},
             {"units", problem.kilometres ? "km" : "miles"},
             {"costs", with_costs}};
  if (!problem.cost_unit.empty()) flags["cost_unit"] = problem.cost_unit;
  if (has_rules) {
    flags.update({{"demand_columns", map_of(of_demand)}, {"supply_columns", map_of(of_supply)}});
    write_limits(output, problem, flags);
  }
  output.add("instance.json").write(to_text(flags));
  output.commit();
}

}  // namespace bdd
