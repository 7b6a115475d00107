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

  // A row of n variables would be n^2 edges. Longer rows than this enter the graph as small pieces,
  // drawn at random, which still show which variables belong together.
  std::size_t longest_whole_row = 32, row_piece = 4;
  // Blocks pay by staying in a cache, so a model that fits in one gains nothing.
  std::size_t min_entries_for_blocks = 200'000;
  // With more copies of border rows than this, for each non-zero, the exchange costs too much.
  double max_copies = 0.02;

  // Of the longest step that is known to converge.
  double step_fraction = 0.998;
  // Restart when the error is down to the first part of the anchor's, or to the second and rising,
  // or when the epoch has taken the third part of all steps.
  double sufficient_decay = 0.2, necessary_decay = 0.5, long_epoch = 0.2;
  // In logarithms, the primal weight goes this part of the way to the balance of the movements.
  // The whole way, as cuPDLPx goes, took a third more steps on Netlib.
  double weight_gain = 0.6, largest_miss = 4, weight_range = 1e12;
  // Steps between checks grow with the steps so far.
  int shortest_interval = 20, longest_interval = 160;
  std::uint64_t checks_between_rays = 8;
  // Local steps help while the border is light: they number this over its copies per entry.
  double border_budget = 0.1, max_local_steps = 10;
  // They end once the error has not halved in this many steps, and twice those that led to it.
  std::int64_t patience = 2000;

  // For `subgradient`.
  std::uint64_t max_steps_in_a_round = 20'000, max_rounds_of_a_repair = 20'000;
};

}  // namespace bdd::lp
