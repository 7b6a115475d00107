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

  void set(std::uint64_t at, std::uint32_t supplier, double cost) {
    suppliers[at] = supplier;
    costs[at] = cost;
  }
  // Puts each row in order of cost.
  void sort(int threads);
  // Of arcs with the same pair and cost it keeps one. Returns how many went.
  std::uint64_t drop_repeats();

  std::vector<std::uint64_t> starts;
  // Not zeroed, so that the threads that fill them share the page faults.
  std::unique_ptr<std::uint32_t[]> suppliers;
  std::unique_ptr<double[]> costs;
};

CostTable table_of(std::shared_ptr<const TableRows> rows, std::size_t suppliers, int threads);

}  // namespace bdd
