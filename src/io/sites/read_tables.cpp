#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/io/sites/cost_table.hpp"
#include "src/model/settings.hpp"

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
  s.text({"demand-columns", "MAP", "Other headers, as in id=GEOID,demand=POPULATION"},
         f.demand_columns);
  s.text({"supply-columns", "MAP", "Other headers, as in capacity=BEDS"}, f.supply_columns);
  s.text({"cost-columns", "MAP", "Other headers, as in cost=MINUTES"}, f.cost_columns);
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

}  // namespace

std::vector<Option> table_options(TableFiles& target) { return settings_of(target).options(); }

TransportProblem read_tables(const TableFiles& given) {
  TransportProblem problem;
  TableFiles files = given;
  settings_of(files).check();
  if (files.demand.empty() || files.supply.empty())
    throw InputError("tables need both --demand and --supply");
  files.format = keeping_warnings(given.format, problem.warnings);
  const std::vector<CostFile> costs = open_cost_files(files);
  const auto read_side = [&](SiteSource source) {
    if (!costs.empty()) {
      source.add_cost_ids = [&costs, of_supply = source.is_supply](Names& ids) {
        for (const CostFile& part : costs) part.add_ids(of_supply, ids);
      };
    }
    return read_site_table(source, files.format);
  };
  SiteTable demand = read_side(demand_source(files)), supply = read_side(supply_source(files));
  if (costs.empty()) {
    bring_together(demand, supply, files.units, files.format);
  } else {
    problem.costs = read_cost_table(costs, files, demand, supply);
    keep_places_that_fit(demand, supply, files.units);
  }
  problem.geometry = demand.geometry;
  problem.kilometres = files.units == "km";
  problem.demand = std::move(demand.sites);
  problem.supply = std::move(supply.sites);
  if (files.radius != kInfinity) problem.radius = files.radius;
  if (problem.kilometres && (problem.costs || problem.geometry != Geometry::spherical))
    warn(files.format,
         "--units converts nothing here: x,y places and cost tables keep their own unit");
  warn_of_misplaced_sites(files, problem);
  return problem;
}

}  // namespace bdd
