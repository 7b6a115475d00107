#include "src/lp/presolve/linked_matrix.hpp"

#include <cmath>
#include <utility>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/model/minimisation.hpp"

namespace bdd::lp {

double sum_or_zero(double a, double b) {
  return std::abs(a + b) <= 1e-14 * std::abs(a) ? 0 : a + b;
}

LinkedMatrix::LinkedMatrix(const SparseMatrix& matrix)
    : lines_{std::vector<Line>(matrix.rows), std::vector<Line>(matrix.columns())} {
  if (matrix.values.size() > kEnd / 4) throw InputError("the program has over 2^30 non-zeros");
  // Room that is never written takes no memory.
  reserve_in_huge_pages(entries_, 2 * matrix.values.size());
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    for_each_entry(matrix, j, [&](std::uint32_t i, double a) {
      entries_.push_back({{i, j}, {}, a});
    });
  }
  for (auto position = static_cast<std::uint32_t>(entries_.size()); position-- > 0;) link(position);
}

void LinkedMatrix::link(std::uint32_t position) {
  Entry& entry = entries_[position];
  for (const Side side : {kRow, kColumn}) {
    Line& line = lines_[side][entry.line[side]];
    entry.next[side] = std::exchange(line.first, position);
    ++line.length;
  }
}

void LinkedMatrix::take_out(Entry& entry) {
  entry.value = 0;
  for (const Side side : {kRow, kColumn}) --lines_[side][entry.line[side]].length;
}

void LinkedMatrix::clear(Side side, std::uint32_t line) {
  walk(side, line, [&](Entry& entry) { take_out(entry); });
}

void LinkedMatrix::add(std::uint32_t row, std::uint32_t column, double value) {
  const bool by_row = length(kRow, row) < length(kColumn, column);
  Entry* found = nullptr;
  walk(by_row ? kRow : kColumn, by_row ? row : column, [&](Entry& entry) {
    if (entry.line[kRow] == row && entry.line[kColumn] == column) found = &entry;
  });
  if (found != nullptr) {
    found->value = sum_or_zero(found->value, value);
    if (found->value == 0) take_out(*found);
  } else if (value != 0) {
    entries_.push_back({{row, column}, {}, value});
    link(static_cast<std::uint32_t>(entries_.size() - 1));
  }
}

}  // namespace bdd::lp
