#include "src/partition/incidence.hpp"

#include <numeric>

namespace bdd {

std::vector<std::int64_t> Incidence::degrees() const {
  std::vector<std::int64_t> others(row_count, -1), sums(groups(), 0);
  for (const std::uint32_t row : rows) ++others[row];
  for (std::uint32_t group = 0; group < groups(); ++group) {
    for (const std::uint32_t row : of(group)) sums[group] += others[row];
  }
  return sums;
}

Incidence Incidence::transposed() const {
  Incidence result{groups(), std::vector<std::uint64_t>(std::size_t{row_count} + 1, 0),
                   std::vector<std::uint32_t>(rows.size())};
  for (const std::uint32_t row : rows) ++result.starts[row + 1];
  std::partial_sum(result.starts.begin(), result.starts.end(), result.starts.begin());
  std::vector<std::uint64_t> next = result.starts;
  for (std::uint32_t group = 0; group < groups(); ++group) {
    for (const std::uint32_t row : of(group)) result.rows[next[row]++] = group;
  }
  return result;
}

}  // namespace bdd
