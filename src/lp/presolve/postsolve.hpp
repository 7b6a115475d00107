#pragma once

#include <cstdint>
#include <vector>

#include "src/lp/certificate.hpp"

namespace bdd::lp {

// The reductions that were made, each with its numbers as they were then. Undoing them keeps the
// objective and the bound of any point, optimal or not.
class Postsolve {
 public:
  struct Term {
    std::uint32_t line;
    double value;
  };
  using Terms = std::vector<Term>;

  // `slope` is the objective's at that value.
  void column_fixed(std::uint32_t column, double value, double slope, const Terms& rows);
  // The row left, and those of its sides that bind became bounds of its columns.
  void row_became_bounds(std::uint32_t row, bool lower_binds, bool upper_binds,
                         const Terms& columns);
  // The equation gave the column in terms of the others, and stayed for that column's bounds.
  void column_substituted(Term column, double cost, const Terms& other_rows, std::uint32_t row,
                          double side, const Terms& other_columns);
  // After the last of them.
  void shrink_to_fit() {
    reductions_.shrink_to_fit();
    terms_.shrink_to_fit();
  }

  // A ray leaves out the right-hand sides, or the costs.
  enum class Of { point, ray };
  // The lists are the whole model's, and hold what is known of the reduced one.
  void restore_values(std::vector<double>& values, Of of) const;
  void restore_prices(std::vector<double>& prices, std::vector<double> reduced_costs, Of of) const;
  // The other way, for a start: a substituted column's cost comes off its equation's price.
  void reduce_prices(std::vector<double>& prices) const;

 private:
  enum class Kind : std::uint8_t { fixed, bounds, substituted };
  struct Reduction {
    Kind kind;
    bool lower_binds, upper_binds;
    std::uint32_t row, column;
    std::uint32_t rows, columns;  // The numbers of its terms, which lie in this order.
    double value, cost, pivot;
  };

  void add(Reduction reduction, const Terms& rows, const Terms& columns);
  template <class Undo>
  void backwards(const Undo& undo) const;

  std::vector<Reduction> reductions_;
  Terms terms_;
};

}  // namespace bdd::lp
