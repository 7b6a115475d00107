// Every number that steers the solve of a general LP. They change its speed, and never what a
// status proves; those tolerances are in certificate.cpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bdd::lp {

struct Tuning {
  int presolve_passes = 50, ruiz_passes = 10;
  // Presolve substitutes only along lines up to this long, and by entries of at least this part of
  // their row's largest.
  std::size_t longest_substituted = 64;
  double least_pivot = 0.01;
  // A large model is left as it is unless this part of its rows and columns can go.
  double least_reduction = 0.02;

  // A row of n variables would be n^2 edges. Longer rows than this enter the graph as small pieces,
  // drawn at random, which still show which variables belong together.
  std::size_t longest_whole_row = 32, row_piece = 4;
  // A smaller model fits in the caches, and gains nothing from blocks.
  std::size_t min_entries_for_blocks = 200'000;
  // Runs of columns serve as blocks up to so many copies of rows for each non-zero.
  double max_copies_of_runs = 0.03;

  // A line rests by so many times what it has lately moved, and that grows each time that it had to
  // be woken. Moves are remembered with this factor at each pricing.
  double column_margin = 0.75, row_margin = 1.5, margin_growth = 8;
  float move_memory = 0.15F;
  int first_guesses = 3;

  // Of the longest step that is known to converge.
  double step_fraction = 0.998;
  // Restart when the error is down to the first part of the anchor's, or to the second and rising,
  // or when the epoch has taken the third part of all steps.
  double sufficient_decay = 0.2, necessary_decay = 0.5, long_epoch = 0.2;
  // In steps. Beyond it, float32 no longer resolves the anchor's pull.
  double longest_epoch = 50'000;
  // In logarithms, the primal weight goes this part of the way to the balance of the movements.
  // The whole way, as cuPDLPx goes, took a third more steps on Netlib.
  double weight_gain = 0.6, largest_miss = 2, weight_range = 1e12;
  // Once the gap is closed and one residual is down to this part of the other, the weight moves in
  // favour of the one that lags.
  double closed_gap = 1e-6, lead = 0.3, least_miss_of_a_lag = 0.15;
  // The weight that a line which does not move tends to; one that moves as most do tends to 1.
  double least_weight = 0.03;
  // Steps between looks grow with the epoch.
  int shortest_interval = 20, longest_interval = 160;
  // The whole model is priced at each restart, and so often while the steps double.
  std::int64_t pricings_to_double = 20, least_between_pricings = 100;

  // A drift is looked at once a residual has stalled with this patience, and refined if all but
  // this part of it cancels.
  std::int64_t ray_patience = 500;
  double near_a_ray = 1e-3;

  // A smaller working set is stepped as one block, and a larger one in blocks of the second size.
  std::size_t min_entries_to_cut = 60'000, block_entries = 20'000;
  // With more copies of border lines than this, for each entry, the exchange costs too much. The
  // first working sets are wide, so it must hold at several restarts.
  double max_copies = 0.1;
  int heavy_borders_in_a_row = 6;

  // A model of up to so many non-zeros, once presolved, goes to the exact finish after these steps.
  std::size_t small_model = 30'000;
  std::int64_t steps_of_a_small_model = 200;
  // The rounds have stalled once the error has not halved in this many steps, and in those that
  // led to it. The finish then gets as much work as they have had, where a pivot counts as a step
  // over this many entries for each row; but with fewer pivots than the last, it would not get far.
  std::int64_t patience = 4000;
  double pivot_work = 5, least_pivots_a_row = 0.25;

  // What all the steps of a large model take on one CPU thread, for each of its non-zeros.
  double step_seconds_for_an_entry = 1.5e-6;

  // For `subgradient`.
  std::uint64_t max_steps_in_a_round = 20'000, max_rounds_of_a_repair = 20'000;
};

}  // namespace bdd::lp
