#pragma once

#include <optional>

#include "src/lp/certificate.hpp"

namespace bdd::lp {

// Takes out fixed variables and those with no row, and rows that are idle, have one entry, or
// force all their variables to a bound: the simplest reductions of Andersen and Andersen (1995).
// The model must outlive it.
class Presolve {
 public:
  Presolve(const LinearProgram& model, int max_passes);

  const LinearProgram& reduced() const { return reduced_; }
  const std::vector<std::uint32_t>& kept_columns() const { return kept_columns_; }
  Point reduce(const Point& point) const;

  // From the reduced program back to the model.
  Point restore(const Point& point) const;
  std::vector<double> restore_row_ray(const std::vector<double>& ray) const;
  std::vector<double> restore_variable_ray(const std::vector<double>& ray) const;

  // Rays of the model that the reductions came upon. They have yet to be checked.
  std::optional<std::vector<double>> row_ray, variable_ray;

 private:
  // A row that left, and whose price must take over part of some reduced costs.
  struct Removal {
    std::uint32_t row;
    bool lower_binds, upper_binds;
    std::size_t first_entry, end_entry;
  };
  struct Entry {
    std::uint32_t column;
    double value;
  };

  bool reduce_column(std::uint32_t column);
  bool reduce_row(std::uint32_t row);
  void turn_into_bounds(Removal& removal);
  void restore_prices(std::vector<double>& prices, const std::vector<double>* values) const;

  const LinearProgram& model_;
  SparseMatrix by_row_;
  std::vector<double> lower_, upper_, fixed_activity_;
  std::vector<std::uint8_t> has_row_, has_column_;
  std::vector<Removal> removals_;
  std::vector<Entry> entries_;
  std::vector<std::uint32_t> kept_rows_, kept_columns_;
  LinearProgram reduced_;
};

}  // namespace bdd::lp
