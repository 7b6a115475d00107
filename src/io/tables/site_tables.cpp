#include "src/io/tables/site_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"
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
void warn_of_swapped_places(const TableFiles& files, const TransportProblem& problem) {
  if (problem.geometry != Geometry::spherical || problem.demand.size() == 0 ||
      problem.supply.size() == 0)
    return;
  const Place demand = median_place(problem.demand.places),
              supply = median_place(problem.supply.places);
  const auto polar = [](const Place& place) { return place.y < -60 || place.y > 75; };
  const bool crossed = 10 * std::hypot(demand.x - supply.y, demand.y - supply.x) <
                       std::hypot(demand.x - supply.x, demand.y - supply.y) - 5;
  if (!polar(demand) && !polar(supply) && !crossed) return;
  const std::string where = polar(demand) != polar(supply)
                                ? (polar(demand) ? files.demand : files.supply)
                                : files.demand + (crossed ? " or " : " and ") + files.supply;
  files.format.on_warning(where +
                          ": latitude and longitude look swapped; lat=HEADER,lon=HEADER in "
                          "--demand-columns or --supply-columns swaps them");
}

SiteSource demand_source(const TableFiles& files) {
  SiteSource source{files.demand, {files.demand_columns, "--demand-columns"}, files.demand_where};
  source.needs_places = files.costs.empty();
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
  return source;
}

Settings settings_of(TableFiles& f) {
  Settings s;
  s.text({"demand", "FILE", "Demand sites: id,lat,lon,demand[,region], or x,y for lat,lon"},
         f.demand);
  s.text({"supply", "FILE", "Suppliers: id,lat,lon,capacity"}, f.supply);
  s.text({"costs", "FILE", "Arcs: origin,dest,cost, origin being the demand id"}, f.costs);
  s.number({"radius", "R", "The longest arc: in --units for lat,lon, else in the data's own"},
           f.radius, 0, kInfinity);
  s.choice({"units", "UNIT", "Of distances between lat,lon places: miles (default) or km"}, f.units,
           {"miles", "km"});
  s.number({"demand-scale", "X", "Multiply each demand by X"}, f.demand_scale);
  s.number({"capacity-scale", "X", "Multiply each capacity by X"}, f.capacity_scale);
  s.number({"capacity", "N", "Give every supplier this capacity"}, f.capacity);
  s.text({"demand-where", "TEST", "Keep only these rows, as in COUNTYFP=121|089"}, f.demand_where);
  s.text({"supply-where", "TEST", "Keep only these rows, as in STATUS=OPEN,BEDS>=10"},
         f.supply_where);
  s.toggle({"skip-invalid", "", "Leave out rows with a missing or impossible value"},
           f.skip_invalid);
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

}  // namespace

std::vector<Option> table_options(TableFiles& target) { return settings_of(target).options(); }

TransportProblem read_tables(const TableFiles& files) {
  TableFiles copy = files;
  settings_of(copy).check();
  if (files.demand.empty() || files.supply.empty()) {
    throw InputError("tables need both --demand and --supply");
  }
  const bool by_distance = files.costs.empty();
  if (by_distance && !files.radius) throw InputError("tables need --radius or --costs");
  SiteTable demand = read_site_table(demand_source(files), files.format);
  SiteTable supply = read_site_table(supply_source(files), files.format);
  TransportProblem problem;
  if (!by_distance) problem.costs = read_cost_table(files, demand, supply);
  problem.kilometres = files.units == "km";
  problem.demand = std::move(demand.sites);
  problem.supply = std::move(supply.sites);
  if (files.radius != kInfinity) problem.radius = files.radius;
  if (demand.geometry == supply.geometry) {
    problem.geometry = demand.geometry;
  } else if (by_distance) {
    throw InputError(
        fmt::format("of {} and {}, one has lat,lon and the other x,y", files.demand, files.supply));
  } else {
    problem.demand.places.clear();
    problem.supply.places.clear();
  }
  if (problem.kilometres && problem.geometry != Geometry::spherical && files.format.on_warning) {
    files.format.on_warning(
        "--units converts nothing here: x,y places and cost tables keep their own unit");
  }
  if (files.format.on_warning) warn_of_swapped_places(files, problem);
  return problem;
}

}  // namespace bdd
