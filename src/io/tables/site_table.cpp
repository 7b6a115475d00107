#include <fmt/format.h>

#include <algorithm>

#include "src/base/id_index.hpp"
#include "src/base/memory.hpp"
#include "src/base/text.hpp"
#include "src/io/encoding.hpp"
#include "src/io/tables/geojson_table.hpp"
#include "src/io/tables/row_filter.hpp"
#include "src/io/tables/site_tables.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

enum SiteColumn : std::size_t {
  kId,
  kAmount,
  kLat,
  kLon,
  kX,
  kY,
  kRegion,
  kName,
  kState,
  kCounty,
  kTract,
  kBlockGroup
};

std::vector<Column> site_columns(const SiteSource& source) {
  const Column demand{
      "demand", true, true,
      "population pop totalpop totpop totalpopulation pop2000 pop2010 pop2020 need"};
  const Column capacity{"capacity", !source.amount_for_all, !source.amount_for_all,
                        source.amount_for_all ? "" : "beds supply seats slots"};
  std::vector<Column> columns{
      {"id", false, false, "geoid geoid10 geoid20 fips siteid facilityid"},
      source.is_supply ? capacity : demand,
      {"lat", false, true, "latitude intptlat"},
      {"lon", false, true, "longitude lng long intptlon intptlong"},
      {"x", false, true, "easting"},
      {"y", false, true, "northing"},
      {"region", false, false, "county countyname countyfips district", true},
      {"name", false, false, "facility facilityname sitename", true}};
  for (const char* part : {"STATEFP", "COUNTYFP", "TRACTCE", "BLKGRPCE"})
    columns.push_back({part, false, false, {}, false, false});
  return columns;
}

TableReader open_table(const SiteSource& source, std::vector<Column> columns, TextFormat format) {
  const Bytes text = read_text(source.path, format);
  require_memory(200.0 * static_cast<double>(std::count(text.view.begin(), text.view.end(), '\n')),
                 source.path + ": reading it");
  if (!is_geojson(text.view))
    return {source.path, text, std::move(columns), format, source.columns};
  format.decimal = "point";
  TableReader table(source.path, own_bytes(geojson_as_table(source.path, text.view)),
                    std::move(columns), format, source.columns);
  table.count_features();
  return table;
}

class SiteReader {
 public:
  SiteReader(const SiteSource& source, const TextFormat& format)
      : source_(source),
        format_(format),
        columns_(site_columns(source)),
        filter_(source.where, source.is_supply ? "--supply-where" : "--demand-where", columns_),
        table_(open_table(source, columns_, format)),
        has_county_(table_.has(kState) && table_.has(kCounty)),
        census_ids_(!table_.has(kId) && has_county_ && !source.is_supply) {
    result_.geometry = find_geometry();
  }

  SiteTable read() && {
    std::uint64_t rows = 0, filtered = 0;
    table_.for_each_valid_row(source_.skip_invalid, [&] {
      result_.left_out.push_back(id_of_row(++rows));
      if (filter_.accepts(table_)) return add_site();
      ++filtered;
    });
    if (format_.on_note) format_.on_note(describe(filtered));
    if (result_.sites.size() == 0 && format_.on_warning) {
      format_.on_warning(source_.path +
                         (rows == 0 ? ": the table has no rows" : ": no row is left of the table"));
    }
    return std::move(result_);
  }

 private:
  Geometry find_geometry() const {
    const bool spherical = table_.has(kLat) && table_.has(kLon),
               planar = table_.has(kX) && table_.has(kY);
    if (planar && (!spherical || table_.mapped(kX))) return Geometry::planar;
    if (spherical) return Geometry::spherical;
    if (!source_.needs_places) return Geometry::none;
    table_.fail(
        fmt::format("the header has neither 'lat' and 'lon' nor 'x' and 'y'; {} "
                    "lat=HEADER,lon=HEADER names other columns",
                    source_.columns.flag));
  }

  // A spreadsheet may have dropped the leading zeros of each part.
  std::string fips_code(SiteColumn last) const {
    constexpr std::size_t kWidths[] = {2, 3, 6, 1};
    std::string code;
    for (std::size_t part = kState; part <= last && table_.has(part); ++part) {
      code += fmt::format("{:0>{}}", table_.text(part), kWidths[part - kState]);
    }
    return code;
  }

  std::string id_of_row(std::uint64_t number) const {
    if (!source_.needs_ids || !(table_.has(kId) || census_ids_)) return std::to_string(number);
    return census_ids_ ? fips_code(kBlockGroup) : std::string(table_.id(kId));
  }

  Place read_place() {
    if (result_.geometry == Geometry::planar)
      return {table_.number(kX, coordinate_fault), table_.number(kY, coordinate_fault)};
    const double longitude = table_.number(kLon, longitude_fault), latitude = table_.number(kLat);
    if (std::abs(latitude) > 90 && std::abs(latitude) <= 180 && std::abs(longitude) <= 90) {
      table_.reject(kLat, fmt::format("'{}' is outside -90 to 90; latitude and longitude look "
                                      "swapped, and {} lat={},lon={} swaps them",
                                      table_.text(kLat), source_.columns.flag, table_.header(kLon),
                                      table_.header(kLat)));
    }
    return {longitude, table_.number(kLat, latitude_fault)};
  }

  void add_site() {
    const Place place = result_.geometry == Geometry::none ? Place() : read_place();
    const double amount =
        source_.amount_for_all ? *source_.amount_for_all : table_.number(kAmount, amount_fault);
    if (result_.left_out.back().empty()) table_.reject(kId, "the id is missing");
    Sites& sites = result_.sites;
    sites.ids.push_back(std::move(result_.left_out.back()));
    result_.left_out.pop_back();
    lines_.push_back(table_.line());
    if (index_.update()) {
      table_.fail(kId,
                  fmt::format("the id '{}' is repeated; it is first on line {}", sites.ids.back(),
                              lines_[index_.find(sites.ids.back()).value_or(0)]));
    }
    if (format_.on_warning && sites.ids.back().size() == 5 &&
        lower_case(sites.ids.back()) == "total") {
      format_.on_warning(fmt::format("{}:{}: '{}' is taken as a site", source_.path, table_.line(),
                                     sites.ids.back()));
    }
    if (result_.geometry != Geometry::none) sites.places.push_back(place);
    sites.amounts.push_back(amount * source_.scale + 0.0);  // Turns -0 into 0.
    if (table_.has(kName) && table_.header(kName) != table_.header(kId))
      sites.names.emplace_back(table_.id(kName));
    if (table_.has(kRegion)) {
      sites.regions.emplace_back(table_.id(kRegion));
    } else if (has_county_) {
      sites.regions.push_back(fips_code(kCounty));
    }
  }

  std::string describe(std::uint64_t filtered) const {
    std::vector<std::size_t> used;
    if (table_.has(kId)) used.push_back(kId);
    if (!source_.amount_for_all) used.push_back(kAmount);
    if (result_.geometry == Geometry::spherical) used.insert(used.end(), {kLat, kLon});
    if (result_.geometry == Geometry::planar) used.insert(used.end(), {kX, kY});
    if (table_.has(kRegion)) used.push_back(kRegion);
    return fmt::format("{}: {} sites{}, with {}{}{}", source_.path, result_.sites.size(),
                       filtered > 0 ? fmt::format(" ({} more rows fail the filter)", filtered) : "",
                       table_.mapping(used),
                       census_ids_       ? "; ids from the FIPS columns"
                       : table_.has(kId) ? ""
                                         : "; row numbers as ids",
                       has_county_ && !table_.has(kRegion) ? "; counties as regions" : "");
  }

  const SiteSource& source_;
  const TextFormat& format_;
  std::vector<Column> columns_;
  RowFilter filter_;
  TableReader table_;
  bool has_county_, census_ids_;
  SiteTable result_;
  IdIndex index_{result_.sites.ids};
  std::vector<std::uint64_t> lines_;
};

}  // namespace

SiteTable read_site_table(const SiteSource& source, const TextFormat& format) {
  return SiteReader(source, format).read();
}

}  // namespace bdd
