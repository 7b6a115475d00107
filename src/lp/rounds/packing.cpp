#include "src/lp/rounds/packing.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/parallel.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/row_blocks.hpp"

namespace bdd::lp {
namespace {

Incidence sort_by_piece(const Labels& labels, std::uint32_t pieces,
                        std::vector<std::uint32_t>& shared) {
  Incidence members{0, std::vector<std::uint64_t>(std::size_t{pieces} + 1, 0), {}};
  for (std::uint32_t line = 0; line < labels.size(); ++line) {
    if (labels[line] == kShared) {
      shared.push_back(line);
    } else {
      ++members.starts[labels[line] + 1];
    }
  }
  std::partial_sum(members.starts.begin(), members.starts.end(), members.starts.begin());
  members.rows.resize(members.starts.back());
  std::vector<std::uint64_t> next = members.starts;
  for (std::uint32_t line = 0; line < labels.size(); ++line) {
    if (labels[line] != kShared) members.rows[next[labels[line]]++] = line;
  }
  return members;
}

}  // namespace

Pieces::Pieces(const SparseMatrix& matrix, Labels of_column) {
  of_column.resize(matrix.columns(), 0);
  std::uint32_t pieces = 1;
  RowBlocks touched(matrix.rows);
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    if (of_column[j] == kShared) continue;
    pieces = std::max(pieces, of_column[j] + 1);
    for_each_entry(matrix, j, [&](std::uint32_t i, double) { touched.touch(i, of_column[j]); });
  }
  static_assert(RowBlocks::kBorder == kShared);
  of_row = touched.all();
  std::replace(of_row.begin(), of_row.end(), RowBlocks::kUntouched, 0U);
  columns = sort_by_piece(of_column, pieces, shared.columns);
  rows = sort_by_piece(of_row, pieces, shared.rows);
}

Pieces::Pieces(std::uint32_t count, const Labels& of_column, Labels row_labels)
    : of_row(std::move(row_labels)) {
  columns = sort_by_piece(of_column, count, shared.columns);
  rows = sort_by_piece(of_row, count, shared.rows);
}

LineLists Pieces::lines_of(PieceRange range, PieceRange but_for) const {
  LineLists lines;
  for (std::uint32_t piece = range.first; piece < range.end; ++piece) {
    if (but_for.has(piece)) continue;
    lines.columns.insert(lines.columns.end(), columns.of(piece).begin(), columns.of(piece).end());
    lines.rows.insert(lines.rows.end(), rows.of(piece).begin(), rows.of(piece).end());
  }
  return lines;
}

Charge Pieces::charge_of(PieceRange range, bool leads) const {
  Charge charge(columns.rows.size() + shared.columns.size(), of_row.size());
  if (leads && range.covers({0, count()})) return charge;
  const auto set_of = [&](const Incidence& members, const std::vector<std::uint32_t>& of_all,
                          bool with_shared) {
    std::vector<std::uint8_t> marks(members.rows.size() + of_all.size(), 0);
    std::uint8_t* mark = marks.data();
    std::for_each(members.rows.data() + members.starts[range.first],
                  members.rows.data() + members.starts[range.end],
                  [mark](std::uint32_t line) { mark[line] = 1; });
    for (const std::uint32_t line : of_all) mark[line] = with_shared ? 1 : 0;
    return LineSet(marks);
  };
  charge.columns = set_of(columns, shared.columns, leads);
  charge.rows = set_of(rows, shared.rows, leads);
  // A shared row reaches into every piece, and a piece's row only into the shared columns.
  if (leads && !shared.rows.empty()) return charge;
  const bool lacks_shared = !leads && !shared.columns.empty();
  charge.columns_in_rows = lacks_shared ? set_of(columns, shared.columns, true) : charge.columns;
  return charge;
}

std::vector<std::size_t> Pieces::working_entries(PieceRange range, const SparseMatrix& matrix,
                                                 const std::vector<std::uint8_t>& working_columns,
                                                 int threads) const {
  std::vector<std::size_t> sizes(range.end - range.first);
  if (count() == 1) return sizes;
  constexpr std::size_t kTasks = 16;
  parallel_for(kTasks, threads, [&](std::size_t task, int) {
    for (auto k = sizes.size() * task / kTasks; k < sizes.size() * (task + 1) / kTasks; ++k) {
      std::size_t size = 0;
      for (const std::uint32_t j : columns.of(range.first + k))
        size += working_columns[j] * (matrix.starts[j + 1] - matrix.starts[j]);
      sizes[k] = size;
    }
  });
  return sizes;
}

std::vector<std::uint32_t> pack(const std::vector<std::size_t>& sizes, std::size_t entries) {
  std::vector<std::uint32_t> starts{0};
  std::size_t size = 0;
  for (std::uint32_t piece = 1; piece <= sizes.size(); ++piece) {
    size += sizes[piece - 1];
    if (size < entries && piece < sizes.size()) continue;
    starts.push_back(piece);
    size = 0;
  }
  return starts;
}

}  // namespace bdd::lp
