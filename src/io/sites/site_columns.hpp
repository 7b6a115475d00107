#pragma once

#include "src/io/sites/site_table.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {

enum SiteColumn : std::size_t {
  kId,
  kAmount,
  kLat,
  kLon,
  kX,
  kY,
  kRegion,
  kName,
  kGeometry,
  kState,
  kCounty,
  kTract,
  kBlockGroup,
  kLeastLoad,
  kExtra,
  kExtraCost,
  kGroup,
  kNode
};

// In that order.
std::vector<Column> site_columns(const SiteSource& source);

// The roles that say where a site is.
std::vector<std::string> place_roles();

// Those that only the site table itself can have.
std::vector<std::string> own_roles();

// The row's state and county, and the further parts up to `last` that the table has.
std::string fips_code(const TableReader& table, SiteColumn last);

}  // namespace bdd
