#pragma once

#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "src/io/tables/table_reader.hpp"

namespace bdd {

struct SiteSource {
  std::string path;
  ColumnMap columns;
  std::string where{};
  bool is_supply = false, needs_places = true, needs_ids = true, skip_invalid = false;
  double scale = 1;
  std::optional<double> amount_for_all{};
};

struct SiteTable {
  Sites sites;
  Geometry geometry = Geometry::none;
  std::vector<std::string> left_out;  // The ids of rows that were filtered or skipped.
};

SiteTable read_site_table(const SiteSource& source, const TextFormat& format);
CostTable read_cost_table(const TableFiles& files, const SiteTable& demand,
                          const SiteTable& supply);

// A folder with demand.csv, supply.csv, instance.json and, for stored arcs, costs.csv.
TransportProblem read_table_folder(const std::string& folder);
void write_table_folder(const TransportProblem& problem, const std::string& folder);

}  // namespace bdd
