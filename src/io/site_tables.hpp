#pragma once

#include <string>

#include "bdd/io.hpp"
#include "src/io/table_reader.hpp"

namespace bdd {

struct SiteTable {
  Sites sites;
  Geometry geometry = Geometry::none;
};

struct SiteTableKind {
  const char* amount;  // The role of the amount's column.
  bool needs_ids = true;
  bool needs_places = true;
};

SiteTable read_site_table(const std::string& path, const SiteTableKind& kind, const ColumnMap& map,
                          const TextFormat& format);

// A folder with demand.csv, supply.csv, instance.json and, for stored arcs, costs.csv.
TransportProblem read_table_folder(const std::string& folder);
void write_table_folder(const TransportProblem& problem, const std::string& folder);

}  // namespace bdd
