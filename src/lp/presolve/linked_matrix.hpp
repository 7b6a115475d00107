#pragma once

#include <cstdint>
#include <vector>

#include "bdd/linear_program.hpp"

namespace bdd::lp {

// A sparse matrix whose rows and columns can be walked, taken out and added to.
class LinkedMatrix {
 public:
  enum Side { kRow, kColumn };

  explicit LinkedMatrix(const SparseMatrix& matrix);

  std::uint32_t length(Side side, std::uint32_t line) const { return lines_[side][line].length; }

  // Calls visit(the crossing line, value) for each entry. It must not change the matrix.
  template <class Visit>
  void for_each(Side side, std::uint32_t line, const Visit& visit) {
    walk(side, line, [&](const Entry& entry) { visit(entry.line[1 - side], entry.value); });
  }
  void clear(Side side, std::uint32_t line);
  // An entry that cancels is taken out.
  void add(std::uint32_t row, std::uint32_t column, double value);

 private:
  static constexpr std::uint32_t kEnd = ~std::uint32_t{0};

  struct Entry {
    std::uint32_t line[2], next[2];
    double value;  // Zero once it is taken out. It leaves each list at that list's next walk.
  };
  struct Line {
    std::uint32_t first = kEnd, length = 0;
  };

  template <class Visit>
  void walk(Side side, std::uint32_t line, const Visit& visit) {
    for (std::uint32_t* link = &lines_[side][line].first; *link != kEnd;) {
      Entry& entry = entries_[*link];
      if (entry.value == 0) {
        *link = entry.next[side];
        continue;
      }
      visit(entry);
      link = &entry.next[side];
    }
  }
  void link(std::uint32_t position);
  void take_out(Entry& entry);

  std::vector<Entry> entries_;
  std::vector<Line> lines_[2];
};

// The sum, or zero where that is only the rounding of its terms.
double sum_or_zero(double a, double b);

}  // namespace bdd::lp
