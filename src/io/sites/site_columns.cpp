#include "src/io/sites/site_columns.hpp"

#include <algorithm>

namespace bdd {

std::vector<Column> site_columns(const SiteSource& source) {
  Column amount{source.is_supply ? "capacity" : "demand", false};
  if (!source.amount_for_all) {
    amount.required = amount.numeric = amount.mostly_whole = true;
    amount.aliases =
        source.is_supply
            ? "beds supply seats slots"
            : "population pop totalpop totpop totalpopulation pop2000 pop2010 pop2020 need\n"
              "pop00 pop10 pop20 pop100 b01003001e b01001001e p1001n p0010001\n"
              "count";
  }
  std::vector<Column> columns{
      {"id", false, false, "geoid geoid10 geoid20 fips siteid facilityid\n(ownid)"},
      amount,
      {"lat", false, true, "latitude intptlat\nintptlat20 intptlat10 intptlat00"},
      {"lon", false, true,
       "longitude lng long intptlon intptlong\nintptlon20 intptlon10 intptlon00"},
      {"x", false, true, "easting\npointx xcoord"},
      {"y", false, true, "northing\npointy ycoord"},
      {"region", false, false, "county countyname countyfips district", true},
      {"name", false, false, "facility facilityname sitename", true},
      {"geometry", false, false, "wkt geom thegeom wktgeom geometrywkt shape point location",
       true}};
  for (const char* part : {"STATEFP", "COUNTYFP", "TRACTCE", "BLKGRPCE"})
    columns.push_back({part, false, false, {}, false, false});
  for (const char* role : {"minimum", "extra", "extra_cost"})
    columns.push_back({role, false, true, {}, false, source.is_supply, true, true});
  columns.push_back({"group", false, false, {}, false, !source.is_supply, false, true});
  const bool on_nodes = source.find_node != nullptr;
  columns.push_back(
      {"node", on_nodes, false, on_nodes ? "nodeid" : "", false, true, false, !on_nodes});
  return columns;
}

std::vector<std::string> own_roles() {
  return {"demand", "capacity",   "region", "name", "minimum",
          "extra",  "extra_cost", "group",  "node"};
}

std::vector<std::string> place_roles() { return {"lat", "lon", "x", "y", "geometry"}; }

// A spreadsheet may have dropped the leading zeros of each part, and pandas added '.0'.
std::string fips_code(const TableReader& table, SiteColumn last) {
  constexpr std::size_t kWidths[] = {2, 3, 6, 1};
  std::string code;
  for (std::size_t part = kState; part <= last && table.has(part); ++part) {
    std::string_view text = table.text(part);
    if (text.size() > 2 && text.substr(text.size() - 2) == ".0") text.remove_suffix(2);
    const std::size_t width = kWidths[part - kState];
    code.append(width - std::min(width, text.size()), '0').append(text);
  }
  return code;
}

}  // namespace bdd
