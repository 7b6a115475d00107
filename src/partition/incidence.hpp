#pragma once

#include <cstdint>
#include <vector>

namespace bdd {

// Which rows each group of variables touches. In a transportation problem a group is a demand
// site and the rows are the suppliers within its reach.
struct Incidence {
  std::uint32_t row_count = 0;
  std::vector<std::uint64_t> starts{0};
  std::vector<std::uint32_t> rows;

  struct Range {
    const std::uint32_t *first, *last;
    const std::uint32_t* begin() const { return first; }
    const std::uint32_t* end() const { return last; }
    std::size_t size() const { return last - first; }
  };

  std::uint32_t groups() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  Range of(std::uint32_t group) const {
    return {rows.data() + starts[group], rows.data() + starts[group + 1]};
  }
  void end_group() { starts.push_back(rows.size()); }

  // For each group, the rows that it shares, summed over all other groups.
  std::vector<std::int64_t> degrees() const;

  // The groups of each row, in rising order.
  Incidence transposed() const;
};

}  // namespace bdd
