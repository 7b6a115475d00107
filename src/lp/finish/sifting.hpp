#pragma once

#include "src/lp/finish/simplex.hpp"

namespace bdd::lp {

// The simplex method on a part of a model, which grows by what pricing the rest finds, until the
// part's answer is the whole's. The model must outlive it.
class Sifting {
 public:
  // The flags are 1 for the lines to start with; none stand for all. Every other column must be at
  // a bound.
  Sifting(const Simplex& simplex, const LinearProgram& model, Point start,
          std::vector<std::uint8_t> columns = {}, std::vector<std::uint8_t> rows = {});

  // A later call goes on from the last basis. The settings' pivots are for all of its solves.
  SimplexEnd solve(SimplexSettings settings, std::uint64_t& pivots);
  Point point() const { return within_bounds(model_, state_.point); }

 private:
  void guess_basis();
  SimplexEnd solve_part(const SimplexSettings& settings, std::uint64_t& pivots);
  bool move_to_bounds();
  bool add_columns(double tolerance);
  bool add_rows(double tolerance);

  const Simplex& simplex_;
  const LinearProgram& model_;
  SimplexState state_;
  std::vector<std::uint8_t> has_column_, has_row_;
};

}  // namespace bdd::lp
