#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "bdd/linear_program.hpp"
#include "src/lp/line_set.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

struct PieceRange {
  bool has(std::uint32_t piece) const { return piece >= first && piece < end; }
  bool covers(PieceRange other) const { return first <= other.first && other.end <= end; }
  PieceRange within(PieceRange other) const {
    const std::uint32_t start = std::max(first, other.first);
    return {start, std::max(start, std::min(end, other.end))};
  }

  std::uint32_t first = 0, end = 0;
};

struct LineLists {
  std::vector<std::uint32_t> columns, rows;
};

// A model's lines by the block of a partition that they belong to. The device's blocks are runs of
// these pieces, cut anew for each working set.
struct Pieces {
  // A column that links blocks has `kShared`. With no labels, all is one piece.
  Pieces(const SparseMatrix& matrix, Labels of_column);
  // With the rows' labels given too.
  Pieces(std::uint32_t count, const Labels& of_column, Labels row_labels);

  std::uint32_t count() const { return columns.groups(); }
  // Piece by piece.
  LineLists lines_of(PieceRange range, PieceRange but_for) const;
  // One rank, the leader, also has the shared lines.
  Charge charge_of(PieceRange range, bool leads) const;
  // For each piece of the range: those of its working columns, whether or not their rows work.
  std::vector<std::size_t> working_entries(PieceRange range, const SparseMatrix& matrix,
                                           const std::vector<std::uint8_t>& working_columns,
                                           int threads) const;

  Incidence columns, rows;  // Those of each piece alone.
  LineLists shared;
  Labels of_row;
};

// The first piece of each block, and then the number of pieces. A block ends once it has `entries`.
std::vector<std::uint32_t> pack(const std::vector<std::size_t>& sizes, std::size_t entries);
inline PieceRange range_of(const std::vector<std::uint32_t>& block_starts) {
  return {block_starts.front(), block_starts.back()};
}

}  // namespace bdd::lp
