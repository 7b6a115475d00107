#pragma once

#include <cstdint>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

// The arrays behind a CostTable that is built in memory.
struct TableRows {
  explicit TableRows(std::vector<std::uint64_t> row_starts);

  // Sorts a site's arcs and stores them.
  void fill(std::uint32_t site, std::vector<Arc>& row);

  std::vector<std::uint64_t> starts;
  std::vector<std::uint32_t> suppliers;
  std::vector<double> costs;
};

CostTable table_of(std::shared_ptr<const TableRows> rows, std::size_t suppliers, int threads);

}  // namespace bdd
