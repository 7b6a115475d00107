#include "src/io/site_tables.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "kernels/portable.hpp"
#include "src/io/encoding.hpp"
#include "src/io/table_writer.hpp"
#include "src/model/id_index.hpp"
#include "src/model/memory.hpp"
#include "src/model/numbers.hpp"
#include "src/model/settings.hpp"

namespace bdd {
namespace {

enum SiteColumn : std::size_t { kId, kAmount, kLat, kLon, kX, kY, kRegion };
enum CostColumn : std::size_t { kOrigin, kDest, kCost };

Geometry geometry_of(const TableReader& table, bool needs_places, const ColumnMap& map) {
  const bool spherical = table.has(kLat) && table.has(kLon);
  const bool planar = table.has(kX) && table.has(kY);
  if (planar && (!spherical || table.mapped(kX))) return Geometry::planar;
  if (spherical) return Geometry::spherical;
  if (needs_places) {
    table.fail(
        fmt::format("the header has neither 'lat' and 'lon' nor 'x' and 'y'; {} "
                    "lat=HEADER,lon=HEADER names other columns",
                    map.flag));
  }
  return Geometry::none;
}

std::string_view id_in(const TableReader& table, std::size_t column) {
  const std::string_view id = without_formula_guard(table.text(column));
  if (id.empty()) table.fail(column, "the id is missing");
  return id;
}

const char* cost_fault(double cost) { return cost == kInfinity ? nullptr : amount_fault(cost); }

class CostReader {
 public:
  CostReader(const TableFiles& files, const TransportProblem& problem)
      : files_(files),
        problem_(problem),
        text_(read_text(files.costs, files.format)),
        origins_(problem.demand.ids),
        destinations_(problem.supply.ids) {
    origins_.update();
    destinations_.update();
  }

  CostTable read() const {
    const auto lines = std::count(text_.view.begin(), text_.view.end(), '\n') + 1;
    require_memory(28.0 * static_cast<double>(lines), files_.costs + ": the cost table");
    std::vector<Arc> arcs;
    arcs.reserve(lines);
    for_each_row([&](const Arc& arc, const TableReader&) { arcs.push_back(arc); });
    try {
      return {problem_.demand.size(), problem_.supply.size(), std::move(arcs)};
    } catch (const InputError&) {
      report_repeated_pair();
      throw;
    }
  }

 private:
  template <class Visit>
  void for_each_row(const Visit& visit) const {
    TableReader table(files_.costs, text_, {{"origin"}, {"dest"}, {"cost", true, true}},
                      files_.format, {files_.cost_columns, "--cost-columns"});
    const auto site = [&](CostColumn column, const IdIndex& index, const std::string& file) {
      const std::optional<std::uint32_t> found = index.find(id_in(table, column));
      if (!found)
        table.fail(column, fmt::format("'{}' is not an id in {}", table.text(column), file));
      return *found;
    };
    while (table.next()) {
      visit(Arc{site(kOrigin, origins_, files_.demand), site(kDest, destinations_, files_.supply),
                table.number(kCost, cost_fault)},
            table);
    }
  }

  // Line numbers are only worth their memory once a pair is known to be repeated.
  void report_repeated_pair() const {
    std::vector<std::tuple<std::uint32_t, std::uint32_t, std::uint64_t>> rows;
    for_each_row([&](const Arc& arc, const TableReader& table) {
      rows.emplace_back(arc.demand, arc.supplier, table.line());
    });
    std::sort(rows.begin(), rows.end());
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const auto [site, supplier, line] = rows[k];
      if (site != std::get<0>(rows[k - 1]) || supplier != std::get<1>(rows[k - 1])) continue;
      throw InputError(fmt::format("{}:{}: the pair '{}', '{}' is repeated; it is first on line {}",
                                   files_.costs, line, problem_.demand.ids[site],
                                   problem_.supply.ids[supplier], std::get<2>(rows[k - 1])));
    }
  }

  const TableFiles& files_;
  const TransportProblem& problem_;
  Bytes text_;
  IdIndex origins_, destinations_;
};

Settings settings_of(TableFiles& f) {
  Settings s;
  s.text({"demand", "FILE", "Demand sites: id,lat,lon,demand[,region], or x,y for lat,lon"},
         f.demand);
  s.text({"supply", "FILE", "Suppliers: id,lat,lon,capacity"}, f.supply);
  s.text({"costs", "FILE", "Arcs: origin,dest,cost, origin being the demand id"}, f.costs);
  s.number({"radius", "R", "The longest arc: miles for lat,lon, else the data's own unit"},
           f.radius, 0, kInfinity);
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

SiteTable read_site_table(const std::string& path, const SiteTableKind& kind, const ColumnMap& map,
                          const TextFormat& format) {
  TableReader table(path, read_text(path, format),
                    {{"id", kind.needs_ids},
                     {kind.amount, true, true},
                     {"lat", false, true},
                     {"lon", false, true},
                     {"x", false, true},
                     {"y", false, true},
                     {"region", false}},
                    format, map);
  SiteTable result{{}, geometry_of(table, kind.needs_places, map)};
  Sites& sites = result.sites;
  IdIndex index(sites.ids);
  std::vector<std::uint64_t> lines;
  while (table.next()) {
    lines.push_back(table.line());
    if (kind.needs_ids) sites.ids.emplace_back(id_in(table, kId));
    if (index.update()) {
      table.fail(kId,
                 fmt::format("the id '{}' is repeated; it is first on line {}", sites.ids.back(),
                             lines[index.find(sites.ids.back()).value_or(0)]));
    }
    if (result.geometry == Geometry::spherical) {
      const double latitude = table.number(kLat, latitude_fault);
      sites.places.push_back({table.number(kLon, longitude_fault), latitude});
    } else if (result.geometry == Geometry::planar) {
      sites.places.push_back(
          {table.number(kX, coordinate_fault), table.number(kY, coordinate_fault)});
    }
    sites.amounts.push_back(table.number(kAmount, amount_fault) + 0.0);  // Turns -0 into 0.
    if (table.has(kRegion)) sites.regions.emplace_back(without_formula_guard(table.text(kRegion)));
  }
  if (sites.size() == 0 && format.on_warning) format.on_warning(path + ": the table has no rows");
  return result;
}

std::vector<Option> table_options(TableFiles& target) { return settings_of(target).options(); }

TransportProblem read_tables(const TableFiles& files) {
  TableFiles copy = files;
  settings_of(copy).check();
  if (files.demand.empty() || files.supply.empty()) {
    throw InputError("tables need both --demand and --supply");
  }
  const bool by_distance = files.costs.empty();
  if (by_distance && !files.radius) throw InputError("tables need --radius or --costs");
  SiteTable demand = read_site_table(files.demand, {"demand", true, by_distance},
                                     {files.demand_columns, "--demand-columns"}, files.format);
  SiteTable supply = read_site_table(files.supply, {"capacity", true, by_distance},
                                     {files.supply_columns, "--supply-columns"}, files.format);
  TransportProblem problem;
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
  if (!by_distance) problem.costs = CostReader(files, problem).read();
  return problem;
}

}  // namespace bdd
