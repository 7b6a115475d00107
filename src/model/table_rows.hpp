#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

// The arrays behind a CostTable that is built in memory.
struct TableRows {
  explicit TableRows(std::vector<std::uint64_t> row_starts);

  // From arcs in any order, with known sites and finite costs. Each list is freed once it is
  // stored.
  static std::shared_ptr<TableRows> of(std::size_t demand_sites,
                                       std::vector<std::vector<Arc>> lists, int threads);

  // Sorts a site's arcs and stores them.
  void fill(std::uint32_t site, std::vector<Arc>& row);
  // Of arcs with the same pair and cost it keeps one. Returns how many went.
  std::uint64_t drop_repeats();

  std::vector<std::uint64_t> starts;
  std::vector<std::uint32_t> suppliers;
  std::vector<double> costs;
};

CostTable table_of(std::shared_ptr<const TableRows> rows, std::size_t suppliers, int threads);

}  // namespace bdd
