#include "src/lp/rounds/gathering.hpp"

#include <cmath>

namespace bdd::lp {

void Gatherer::prepare(const Cut& cut, const Scaling& scaling) {
  row_reaches_.resize(matrix_.rows);
  for (std::size_t i = 0; i < row_reaches_.size(); ++i)
    row_reaches_[i] = static_cast<float>(cut.working_rows[i]) * scaling.rows.of(i);
  shared_entries_ = deal_shared_columns(cut);
}

// An entry of a shared column goes to its row's block, or to the first if that is shared too.
std::vector<std::vector<Gatherer::SharedEntry>> Gatherer::deal_shared_columns(
    const Cut& cut) const {
  const std::vector<std::uint32_t>& starts = cut.block_starts;
  std::vector<std::vector<SharedEntry>> dealt(starts.size() - 1);
  if (cut.is_single_block()) return dealt;
  constexpr std::uint32_t kElsewhere = ~std::uint32_t{0};
  std::vector<std::uint32_t> block_of_piece(starts[0], kElsewhere);
  for (std::uint32_t b = 0; b < dealt.size(); ++b) block_of_piece.resize(starts[b + 1], b);
  block_of_piece.resize(cut.pieces.count(), kElsewhere);
  const std::uint32_t first_block = cut.has_first_block() ? 0 : kElsewhere;
  for (const std::uint32_t j : cut.pieces.shared.columns) {
    if (cut.working_columns[j] == 0) continue;
    for_each_entry(matrix_, j, [&](std::uint32_t i, double a) {
      const std::uint32_t piece = cut.pieces.of_row[i];
      const std::uint32_t block = piece == kShared ? first_block : block_of_piece[piece];
      if (row_reaches_[i] > 0 && block != kElsewhere) dealt[block].push_back({j, i, a});
    });
  }
  return dealt;
}

BlockEntries& Gatherer::gather(const Cut& cut, const Scaling& scaling, std::size_t block,
                               int thread) {
  Scratch& scratch = scratch_[thread];
  using Line = BlockEntries::Line;
  std::vector<Line>&columns = scratch.block.columns, &rows = scratch.block.rows;
  std::vector<BlockEntries::Entry>& entries = scratch.block.entries;
  columns.clear();
  rows.clear();
  entries.clear();
  const bool several = !cut.is_single_block();
  scratch.line_of_row.resize(matrix_.rows, kNoLine);
  std::uint32_t* line_of_row = scratch.line_of_row.data();
  const auto line_of = [&](std::uint32_t i) {
    if (line_of_row[i] == kNoLine) {
      line_of_row[i] = static_cast<std::uint32_t>(rows.size());
      rows.emplace_back(i, several && cut.pieces.of_row[i] == kShared);
    }
    return line_of_row[i];
  };
  const auto add = [&](Line& column, std::uint32_t i, double weighted) {
    const std::uint32_t row = line_of(i);
    const float value = narrowed(weighted * row_reaches_[i]);
    entries.emplace_back(row, value);
    for (Line* line : {&column, &rows[row]}) {
      ++line->length;
      line->size += std::abs(value);
    }
  };

  const auto add_column = [&](std::uint32_t j) {
    if (cut.working_columns[j] == 0) return;
    Line& column = columns.emplace_back(j);
    const double reach = scaling.columns.of(j);
    for_each_entry(matrix_, j, [&](std::uint32_t i, double a) {
      if (row_reaches_[i] > 0) add(column, i, a * reach);
    });
  };
  const auto add_row = [&](std::uint32_t i) {
    if (row_reaches_[i] > 0) line_of(i);
  };

  for (auto piece = cut.block_starts[block]; piece < cut.block_starts[block + 1]; ++piece) {
    for (const std::uint32_t j : cut.pieces.columns.of(piece)) add_column(j);
    for (const std::uint32_t i : cut.pieces.rows.of(piece)) add_row(i);
  }
  if (!several) {
    for (const std::uint32_t j : cut.pieces.shared.columns) add_column(j);
    for (const std::uint32_t i : cut.pieces.shared.rows) add_row(i);
  }
  for (const auto& [j, i, a] : shared_entries_[block]) {
    if (columns.empty() || columns.back().index != j) columns.emplace_back(j, true);
    add(columns.back(), i, a * scaling.columns.of(j));
  }
  for (const Line& row : rows) line_of_row[row.index] = kNoLine;
  return scratch.block;
}

}  // namespace bdd::lp
