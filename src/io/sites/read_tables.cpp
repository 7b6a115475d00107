#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/io/roads/link_table.hpp"
#include "src/io/roads/street_network.hpp"
#include "src/io/rules/limit_tables.hpp"
#include "src/io/sites/cost_table.hpp"
#include "src/model/rules.hpp"
#include "src/model/settings.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

Place median_place(const std::vector<Place>& places) {
  const auto median = [&](double Place::*axis) {
    std::vector<double> values;
    values.reserve(places.size());
    for (const Place& place : places) values.push_back(place.*axis);
    const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return *middle;
  };
  return {median(&Place::x), median(&Place::y)};
}

// Few people live near the poles, and a problem's two sides lie together.
void warn_of_misplaced_sites(const TableFiles& files, const TransportProblem& problem) {
  if (problem.geometry != Geometry::spherical || problem.demand.size() == 0 ||
      problem.supply.size() == 0)
    return;
  const Place demand = median_place(problem.demand.places),
              supply = median_place(problem.supply.places);
  const auto polar = [](const Place& place) { return place.y < -60 || place.y > 75; };
  const bool crossed = 10 * std::hypot(demand.x - supply.y, demand.y - supply.x) <
                       std::hypot(demand.x - supply.x, demand.y - supply.y) - 5;
  if (std::abs(std::remainder(demand.x - supply.x, 360)) >
      2 + 10 * std::hypot(demand.x + supply.x, demand.y - supply.y)) {
    return warn(
        files.format,
        fmt::format("{} and {}: the longitudes have opposite signs; those to the west need a minus",
                    files.demand, files.supply));
  }
  if (!polar(demand) && !polar(supply) && !crossed) return;
  const std::string where = polar(demand) != polar(supply)
                                ? (polar(demand) ? files.demand : files.supply)
                                : files.demand + (crossed ? " or " : " and ") + files.supply;
  warn(files.format, where +
                         ": latitude and longitude look swapped; lat=HEADER,lon=HEADER in "
                         "--demand-columns or --supply-columns swaps them");
}

SiteSource demand_source(const TableFiles& files) {
  SiteSource source{files.demand, {files.demand_columns, "--demand-columns"}, files.demand_where};
  source.needs_places = files.costs.empty() && files.more_costs.empty();
  source.amount_for_all = files.demand_each;
  source.places = files.demand_places;
  source.crs = files.demand_crs;
  source.skip_invalid = files.skip_invalid;
  source.scale = files.demand_scale;
  return source;
}

SiteSource supply_source(const TableFiles& files) {
  SiteSource source = demand_source(files);
  source.is_supply = true;
  source.path = files.supply;
  source.columns = {files.supply_columns, "--supply-columns"};
  source.where = files.supply_where;
  source.scale = files.capacity_scale;
  source.amount_for_all = files.capacity;
  source.places = files.supply_places;
  source.crs = files.supply_crs;
  return source;
}

Settings settings_of(TableFiles& f) {
  Settings s;
  s.group("Tables");
  s.text({"demand", "FILE", "Demand sites: id,lat,lon,demand[,region], or x,y for lat,lon"},
         f.demand);
  s.text({"supply", "FILE", "Suppliers: id,lat,lon,capacity"}, f.supply);
  s.text({"costs", "FILE",
          "Arcs: origin,dest,cost, origin being the demand id, or a matrix; may be repeated"},
         f.costs);
  s.repeat_into(f.more_costs);
  s.number({"radius", "R",
            "The longest arc: in --units for lat,lon, else in the data's own (default: none)"},
           f.radius, 0, kInfinity);
  s.group("Roads and rules");
  s.text({"roads", "FILE",
          "Costs are shortest paths over links from,to,cost, or over an .osm.pbf extract"},
         f.roads);
  s.text({"travel", "MODE", "On an extract: walk or drive, in minutes"}, f.travel, "walk or drive",
         [](const std::string& mode) { return mode.empty() || mode == "walk" || mode == "drive"; });
  s.text({"forbid", "FILE", "Pairs that are no arcs: origin,dest"}, f.forbid);
  s.text(
      {"group-limits", "FILE", "The most that a supplier takes of a group: supply_id,group,limit"},
      f.group_limits);
  s.number({"extra-budget", "N", "The most capacity that is added in all"}, f.extra_budget);
  s.group("Places");
  s.choice({"units", "UNIT", "Of distances between lat,lon places: miles (default) or km"}, f.units,
           {"miles", "km"});
  s.text({"demand-places", "FILE", "Take places or polygons from this file, joined by id"},
         f.demand_places);
  s.text({"supply-places", "FILE", "The same for suppliers"}, f.supply_places);
  s.text({"demand-crs", "CRS", "The system of x,y or of the geometry, as in EPSG:3067"},
         f.demand_crs);
  s.text({"supply-crs", "CRS", "The same for suppliers"}, f.supply_crs);
  s.group("Amounts and rows");
  s.number({"demand-each", "N", "Give every demand site this demand"}, f.demand_each);
  s.number({"capacity", "N", "Give every supplier this capacity"}, f.capacity);
  s.number({"demand-scale", "X", "Multiply each demand by X"}, f.demand_scale);
  s.number({"capacity-scale", "X", "Multiply each capacity by X"}, f.capacity_scale);
  s.text({"demand-where", "TEST", "Keep only these rows, as in COUNTYFP=121|089"}, f.demand_where);
  s.text({"supply-where", "TEST", "Keep only these rows, as in STATUS=OPEN,BEDS>=10"},
         f.supply_where);
  s.toggle(
      {"skip-invalid", "", "Leave out rows with a missing or impossible value, or an unknown site"},
      f.skip_invalid);
  s.group("Headers and text");
  s.text({"demand-columns", "MAP",
          "Other headers, as in id=GEOID,demand=POPULATION; group=H gives groups"},
         f.demand_columns);
  s.text({"supply-columns", "MAP",
          "Other headers, as in capacity=BEDS; also minimum=H, extra=H and extra_cost=H"},
         f.supply_columns);
  s.text({"cost-columns", "MAP", "Other headers, as in cost=MINUTES; limit=H bounds the flows"},
         f.cost_columns);
  s.text({"encoding", "NAME", "Of tables with no byte-order mark (default: UTF-8 if it fits)"},
         f.format.encoding);
  s.choice({"decimal", "MARK", "auto (default), point or comma"}, f.format.decimal,
           {"auto", "point", "comma"});
  return s;
}

// Beside a cost table, places serve only the partition and the map.
void keep_places_that_fit(SiteTable& demand, SiteTable& supply, const std::string& units) {
  try {
    if (demand.geometry != Geometry::none && supply.geometry != Geometry::none)
      return bring_together(demand, supply, units, {});
  } catch (const InputError&) {
    demand.geometry = Geometry::none;
  }
  for (SiteTable* table : {&demand, &supply}) {
    table->geometry = Geometry::none;
    table->sites.places.clear();
  }
}

// Returns whether the roads are an OpenStreetMap extract.
bool check_road_flags(const TableFiles& files) {
  const bool is_extract = is_osm_extract(files.roads);
  if (!files.roads.empty() && !(files.costs.empty() && files.more_costs.empty()))
    throw InputError("give --roads or --costs, but not both");
  if (is_extract == files.travel.empty())
    throw InputError(is_extract ? files.roads + ": an extract needs --travel walk or --travel drive"
                                : "--travel goes with an .osm.pbf extract in --roads");
  if (is_extract && !files.cost_columns.empty())
    throw InputError("--cost-columns is for tables, and not for an extract");
  return is_extract;
}

RoadNetwork streets_for(SiteTable& demand, SiteTable& supply, const TableFiles& files) {
  for (SiteTable* side : {&demand, &supply}) {
    if (side->geometry != Geometry::spherical && !move_to_degrees(*side))
      throw InputError(side->path +
                       ": an extract needs places as lat,lon, or the system of x,y in --demand-crs "
                       "and --supply-crs");
  }
  const Travel travel = files.travel == "walk" ? Travel::walk : Travel::drive;
  return street_network(read_streets(files.roads, travel, files.format, files.threads), travel,
                        demand, supply, files);
}

// A table can simply lack them, and the problem then needs no rule.
void drop_forbidden_pairs(TransportProblem& problem, int threads) {
  std::vector<Rules::PairLimit>& limits = problem.rules.pair_limits;
  const auto is_forbidden = [](const Rules::PairLimit& pair) { return pair.limit == 0; };
  if (!problem.costs || std::none_of(limits.begin(), limits.end(), is_forbidden)) return;
  const RuleIndex index(problem);
  const CostTable& all = *problem.costs;
  auto rows = std::make_shared<TableRows>(
      std::vector(all.row_starts(), all.row_starts() + all.demand_sites() + 1));
  std::uint64_t kept = 0;
  for (std::uint32_t site = 0; site < all.demand_sites(); ++site) {
    for (auto arc = all.row_starts()[site]; arc < all.row_starts()[site + 1]; ++arc) {
      if (index.pair_limit(site, all.suppliers()[arc]) > 0)
        rows->set(kept++, all.suppliers()[arc], all.costs()[arc]);
    }
    rows->starts[site + 1] = kept;
  }
  problem.costs = table_of(std::move(rows), problem.supply.size(), threads);
  limits.erase(std::remove_if(limits.begin(), limits.end(), is_forbidden), limits.end());
}

}  // namespace

std::vector<Option> table_options(TableFiles& target) { return settings_of(target).options(); }

TransportProblem read_tables(const TableFiles& given) {
  TransportProblem problem;
  TableFiles files = given;
  settings_of(files).check();
  if (files.demand.empty() || files.supply.empty())
    throw InputError("tables need both --demand and --supply");
  files.format = keeping_warnings(given.format, problem.warnings);
  const bool on_streets = check_road_flags(files);
  const std::vector<CostFile> costs = open_cost_files(files);
  std::optional<LinkTable> links;
  if (!files.roads.empty() && !on_streets) links.emplace(files);
  const auto read_side = [&](SiteSource source) {
    if (links) {
      source.needs_places = false;
      source.find_node = [&](std::string_view name) { return links->find_node(name); };
    }
    if (!costs.empty()) {
      source.add_cost_ids = [&costs, of_supply = source.is_supply](Names& ids) {
        for (const CostFile& part : costs) part.add_ids(of_supply, ids);
      };
    }
    return read_site_table(source, files.format);
  };
  SiteTable demand = read_side(demand_source(files)), supply = read_side(supply_source(files));
  if (!costs.empty()) problem.costs = read_cost_table(costs, files, demand, supply);
  problem.rules = read_rules(files, costs, demand, supply);
  if (links) {
    problem.cost_unit = links->unit();
    problem.costs =
        route(std::move(*links).joined(demand.nodes, supply.nodes), files.radius, files.threads);
  }
  if (problem.costs) {
    keep_places_that_fit(demand, supply, files.units);
  } else {
    bring_together(demand, supply, files.units, files.format);
  }
  if (on_streets) {
    problem.cost_unit = "minutes";
    problem.costs = route(streets_for(demand, supply, files), files.radius, files.threads);
  }
  problem.geometry = demand.geometry;
  problem.kilometres = files.units == "km";
  problem.demand = std::move(demand.sites);
  problem.supply = std::move(supply.sites);
  if (files.radius != kInfinity) problem.radius = files.radius;
  if (problem.kilometres && !on_streets &&
      (problem.costs || problem.geometry != Geometry::spherical))
    warn(files.format,
         "--units converts nothing here: x,y places and cost tables keep their own unit");
  warn_of_misplaced_sites(files, problem);
  drop_forbidden_pairs(problem, files.threads);
  validate_rules(problem);
  return problem;
}

}  // namespace bdd
