#include "src/partition/peeling.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "src/base/disjoint_sets.hpp"
#include "src/base/parallel.hpp"

namespace bdd {
namespace {

using Flags = std::vector<bool>;

// A few such lines would hide whatever peeling off the other kind could show.
Flags far_longer_than_most(const Incidence& lines) {
  constexpr double kTimesTheMean = 20;
  const double mean = static_cast<double>(lines.rows.size()) / std::max(lines.groups(), 1U);
  const double limit = std::max(kTimesTheMean * mean, std::sqrt(lines.row_count));
  Flags dense(lines.groups());
  for (std::uint32_t line = 0; line < dense.size(); ++line)
    dense[line] = static_cast<double>(lines.of(line).size()) > limit;
  return dense;
}

// Lines join their members in the order of their ranks. Those from some rank on are peeled off.
struct Way {
  bool by_row;
  std::function<std::uint32_t(std::uint32_t)> rank_of;
  double black = 1;  // The part of the matrix that the blocks and the border cover.
  std::uint32_t first_peeled = 0;
};

void find_best_rank(const Incidence& lines, const Flags& left_out, Way& way) {
  Labels ranks(lines.groups());
  for (std::uint32_t line = 0; line < ranks.size(); ++line) ranks[line] = way.rank_of(line);
  const Incidence by_rank = members_of(ranks);
  struct Shape {
    std::uint32_t lines = 0, members = 1;
    double area() const { return static_cast<double>(lines) * members; }
  };
  std::vector<Shape> shapes(lines.row_count);
  DisjointSets sets(lines.row_count);
  const double members = lines.row_count, whole = members * lines.groups();
  const auto dense = static_cast<double>(std::count(left_out.begin(), left_out.end(), true));
  double area = dense * lines.groups(), waiting = lines.groups();
  for (std::uint32_t rank = 0; rank < by_rank.groups() && area < way.black * whole; ++rank) {
    for (const std::uint32_t line : by_rank.of(rank)) {
      std::optional<std::uint32_t> joined;
      Shape shape{1, 0};
      for (const std::uint32_t member : lines.of(line)) {
        if (left_out[member]) continue;
        const std::uint32_t set = sets.find(member);
        if (set == joined) continue;
        area -= shapes[set].area();
        shape = {shape.lines + shapes[set].lines, shape.members + shapes[set].members};
        sets.unite(set, joined.value_or(set));
        joined = sets.find(set);
      }
      if (joined) area += (shapes[*joined] = shape).area();
      --waiting;
    }
    if (const double black = (area + waiting * members) / whole; black < way.black) {
      way.black = black;
      way.first_peeled = rank + 1;
    }
  }
}

// Columns with no row of their own make one block together. A peeled column whose rows lie in one
// block goes back to it.
LinkedLabels blocks_without(const Incidence& rows_of, const Flags& peeled_rows,
                            const Flags& peeled_columns) {
  const std::uint32_t loose = rows_of.row_count;
  DisjointSets sets(loose + 1);
  LinkedLabels found{Labels(rows_of.groups(), loose)};
  for (std::uint32_t j = 0; j < rows_of.groups(); ++j) {
    for (const std::uint32_t row : rows_of.of(j)) {
      if (peeled_rows[row]) continue;
      if (found.labels[j] == loose) found.labels[j] = row;
      if (!peeled_columns[j]) sets.unite(found.labels[j], row);
    }
  }
  for (std::uint32_t j = 0; j < rows_of.groups(); ++j) {
    const std::uint32_t block = found.labels[j] = sets.find(found.labels[j]);
    const auto is_elsewhere = [&](std::uint32_t row) {
      return !peeled_rows[row] && sets.find(row) != block;
    };
    if (peeled_columns[j] && std::any_of(rows_of.of(j).begin(), rows_of.of(j).end(), is_elsewhere))
      found.linking.push_back(j);
  }
  renumber(found.labels);
  return found;
}

}  // namespace

std::optional<LinkedLabels> peel(const Incidence& rows_of_column,
                                 const std::vector<bool>& is_equation, int threads) {
  if (rows_of_column.rows.empty()) return std::nullopt;
  const Incidence columns_of_row = rows_of_column.transposed();
  const std::uint32_t rows = columns_of_row.groups();
  Flags peeled_rows = far_longer_than_most(columns_of_row),
        peeled_columns = far_longer_than_most(rows_of_column);
  const auto length_in = [](const Incidence& lines) {
    return
        [&lines](std::uint32_t line) { return static_cast<std::uint32_t>(lines.of(line).size()); };
  };
  const auto row_length = length_in(columns_of_row);
  std::vector<Way> ways{{true, row_length},
                        {false, length_in(rows_of_column)},
                        {true, [&](std::uint32_t i) { return is_equation[i] ? 0 : row_length(i); }},
                        {true, [](std::uint32_t i) { return i; }},
                        {true, [&](std::uint32_t i) { return rows - 1 - i; }}};
  parallel_for(ways.size(), threads, [&](std::size_t k, int) {
    Way& way = ways[k];
    find_best_rank(way.by_row ? columns_of_row : rows_of_column,
                   way.by_row ? peeled_columns : peeled_rows, way);
  });
  const Way& best = *std::min_element(ways.begin(), ways.end(),
                                      [](const Way& a, const Way& b) { return a.black < b.black; });
  if (best.black > 0.5) return std::nullopt;
  Flags& peeled = best.by_row ? peeled_rows : peeled_columns;
  for (std::uint32_t line = 0; line < peeled.size(); ++line)
    peeled[line] = best.rank_of(line) >= best.first_peeled;
  LinkedLabels found = blocks_without(rows_of_column, peeled_rows, peeled_columns);
  if (*std::max_element(found.labels.begin(), found.labels.end()) == 0) return std::nullopt;
  return found;
}

}  // namespace bdd
