// One side of a problem, from a user's table.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "bdd/io.hpp"
#include "src/base/id_index.hpp"
#include "src/io/geo/crs.hpp"
#include "src/io/tables/table_header.hpp"

namespace bdd {

struct SiteSource {
  std::string path;
  ColumnMap columns;
  std::string where{};
  bool is_supply = false, needs_places = true, needs_ids = true, skip_invalid = false;
  double scale = 1;
  std::optional<double> amount_for_all{};
  std::string places{};  // A second file that has them.
  std::string crs{};
  // Adds the bare ids by which a cost table names these sites. Called if no header says which
  // column holds them.
  std::function<void(Names&)> add_cost_ids{};

  // If the sites stand on the nodes of a road network, this finds a node by its name.
  std::function<std::optional<std::uint32_t>(std::string_view)> find_node{};

  // As in `--demand-where`.
  std::string flag(const char* ending) const {
    return (is_supply ? "--supply-" : "--demand-") + std::string(ending);
  }
};

struct SiteTable : PlacedSites {
  static constexpr std::uint32_t kLeftOut = UINT32_MAX;

  std::vector<std::string> left_out;  // The ids of rows that were filtered or skipped.
  std::vector<std::uint32_t> site_of_row;
  bool numbered = false;  // The ids are row numbers.
  Rules rules;            // Only its lists by site.
  std::vector<std::uint32_t> nodes;

  void leave_out(const std::vector<bool>& by_site);
};

SiteTable read_site_table(const SiteSource& source, const TextFormat& format);

}  // namespace bdd
