#include "src/io/sites/table_folder.hpp"

#include "src/base/portable.hpp"
#include "src/io/json.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

constexpr int kFormatVersion = 1;

void write_sites(OutputFile& file, const Sites& sites, Geometry geometry, const char* amount) {
  const bool spherical = geometry == Geometry::spherical;
  const std::string places = geometry == Geometry::none ? "" : spherical ? "lat,lon," : "x,y,";
  TableWriter table(file, "id," + places + amount + (sites.regions.empty() ? "" : ",region") +
                              (sites.names.empty() ? "" : ",name"));
  table.rows(sites.size(), 1, [&](std::size_t site, CsvRows& row) {
    row.field(sites.id(site));
    if (geometry != Geometry::none) {
      row.field(spherical ? sites.places[site].y : sites.places[site].x);
      row.field(spherical ? sites.places[site].x : sites.places[site].y);
    }
    row.field(sites.amounts[site]);
    if (!sites.regions.empty()) row.field(sites.regions[site]);
    if (!sites.names.empty()) row.field(sites.names[site]);
    row.end_row();
  });
}

void write_costs(OutputFile& file, const TransportProblem& problem, const CostTable& costs) {
  TableWriter table(file, "origin,dest,cost");
  for (std::size_t site = 0; site < costs.demand_sites(); ++site) {
    const std::string origin = problem.demand.id(site);
    for (auto arc = costs.row_starts()[site]; arc < costs.row_starts()[site + 1]; ++arc) {
      table.row(origin, problem.supply.id(costs.suppliers()[arc]), costs.costs()[arc]);
    }
  }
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
  read_json_file(path_in(folder, "instance.json"), kFormatVersion, [&](const Json& json) {
    files.radius = number_at(json, "radius").value_or(kInfinity);
    files.units = json.value("units", files.units);
    unmet_cost = number_at(json, "unmet_cost");
    if (json.value("costs", false)) files.costs = path_in(folder, "costs.csv");
  });
  // Stored costs are in these units already.
  const bool kilometres = files.units == "km";
  if (kilometres && !files.costs.empty()) files.units = "miles";
  TransportProblem problem = read_tables(files);
  problem.kilometres = kilometres;
  problem.unmet_cost = unmet_cost;
  return problem;
}

void write_table_folder(const TransportProblem& problem, const std::string& folder) {
  OutputFolder output(folder);
  write_sites(output.add("demand.csv"), problem.demand, problem.geometry, "demand");
  write_sites(output.add("supply.csv"), problem.supply, problem.geometry, "capacity");
  if (problem.costs) write_costs(output.add("costs.csv"), problem, *problem.costs);
  output.add("instance.json")
      .write(to_text({{"format_version", kFormatVersion},
                      {"radius", or_null(problem.radius)},
                      {"unmet_cost", or_null(problem.unmet_cost)},
                      {"units", problem.kilometres ? "km" : "miles"},
                      {"costs", problem.costs.has_value()}}));
  output.commit();
}

}  // namespace bdd
