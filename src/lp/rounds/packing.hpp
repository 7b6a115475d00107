#pragma once

#include <cstdint>
#include <vector>

#include "bdd/linear_program.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

// A model's lines by the block of a partition that they belong to. The device's blocks are runs of
// these pieces, cut anew for each working set.
struct Pieces {
  // A column that links blocks has `kShared`. With no labels, all is one piece.
  Pieces(const SparseMatrix& matrix, Labels of_column);
  // With the rows' labels given too.
  Pieces(std::uint32_t count, const Labels& of_column, Labels row_labels);

  std::uint32_t count() const { return columns.groups(); }
  // By piece: those of its working columns, whether or not their rows work.
  std::vector<std::size_t> working_entries(const SparseMatrix& matrix,
                                           const std::vector<std::uint8_t>& working_columns,
                                           int threads) const;

  Incidence columns, rows;  // Those of each piece alone.
  std::vector<std::uint32_t> shared_columns, shared_rows;
  Labels of_row;
};

// The first piece of each block, and then the number of pieces. A block ends once it has `entries`.
std::vector<std::uint32_t> pack(const std::vector<std::size_t>& sizes, std::size_t entries);

}  // namespace bdd::lp
