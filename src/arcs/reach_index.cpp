#include "src/arcs/reach_index.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

namespace bdd {

namespace {

using Squares = std::array<double, kFanOut>;

template <class Group>
Squares squared_chords(const Point& from, const Group& group) {
  Squares squares;
#pragma omp simd
  for (int entry = 0; entry < kFanOut; ++entry) squares[entry] = squared_chord(from, group, entry);
  return squares;
}

int least_of(const Squares& squares, unsigned entries) {
  int best = 0;
  for (double least = kInfinity; entries != 0; entries &= entries - 1) {
    const int entry = __builtin_ctz(entries);
    best = squares[entry] < least ? entry : best;
    least = smaller(least, squares[entry]);
  }
  return best;
}

}  // namespace

ReachIndex::ReachIndex(const ArcsView& arcs)
    : arcs_(arcs),
      squared_reach_(smaller(arcs.radius * arcs.radius * (1 + 1e-15) + 1e-300, kLargestDouble)) {
  if (arcs.stored) return;
  keys_.assign(arcs.tree.first_entry(arcs.tree.levels, 0), std::numeric_limits<int>::min());
}

void ReachIndex::reset(const std::vector<std::int32_t>& keys) {
  if (arcs_.stored) {
    keys_ = keys;
    cursors_.assign(arcs_.table.row_starts, arcs_.table.row_starts + arcs_.demand_sites);
    return;
  }
  const SiteTreeView& tree = arcs_.tree;
  for (std::uint32_t j = 0; j < arcs_.suppliers; ++j) keys_[tree.entry_of_supplier[j]] = keys[j];
  for (int level = 0; level + 1 < tree.levels; ++level) {
    const std::uint32_t groups = tree.first_group[level + 1] - tree.first_group[level];
    for (std::uint32_t group = 0; group < groups; ++group) refresh_parent(level, group);
  }
}

// Returns whether the parent's key changed.
bool ReachIndex::refresh_parent(int level, std::uint32_t group) {
  const std::int32_t* below = &keys_[arcs_.tree.first_entry(level, group)];
  std::int32_t most = below[0];
  for (int entry = 1; entry < kFanOut; ++entry) most = larger(most, below[entry]);
  return std::exchange(keys_[arcs_.tree.first_entry(level + 1, 0) + group], most) != most;
}

void ReachIndex::lower(std::uint32_t supplier, std::int32_t key) {
  if (arcs_.stored) {
    keys_[supplier] = key;
    return;
  }
  std::uint32_t entry = arcs_.tree.entry_of_supplier[supplier];
  keys_[entry] = key;
  for (int level = 0; level + 1 < arcs_.tree.levels; ++level) {
    entry /= kFanOut;
    if (!refresh_parent(level, entry)) return;
  }
}

// Calls `visit` on each match until it returns true.
template <class Visit>
bool ReachIndex::search(const Point& from, std::int32_t least_key, int level, std::uint32_t group,
                        const Visit& visit) {
  const SiteTreeView& tree = arcs_.tree;
  const std::int32_t* keys = &keys_[tree.first_entry(level, group)];
  const Squares squares = level == 0 ? squared_chords(from, tree.points[group])
                                     : squared_chords(from, tree.box_group(level, group));
  unsigned open = 0;
  for (int entry = 0; entry < kFanOut; ++entry) {
    open |= (static_cast<unsigned>(keys[entry] >= least_key) &
             static_cast<unsigned>(squares[entry] <= squared_reach_))
            << entry;
  }
  while (open != 0) {
    const int nearest = least_of(squares, open);
    open ^= 1U << nearest;
    const std::uint32_t child = group * kFanOut + nearest;
    if (level > 0) {
      if (search(from, least_key, level - 1, child, visit)) return true;
    } else {
      const double cost = distance_of_chord(std::sqrt(squares[nearest]), tree.curvature);
      if (cost <= arcs_.radius && visit(Found{tree.supplier_at[child], cost})) return true;
    }
  }
  return false;
}

std::optional<ReachIndex::Found> ReachIndex::find(std::uint32_t site, std::int32_t least_key) {
  std::optional<Found> first;
  if (!arcs_.stored) {
    search(arcs_.tree.demand_points[site], least_key, arcs_.tree.levels - 1, 0,
           [&](const Found& found) {
             first = found;
             return true;
           });
    return first;
  }
  const ArcTableView& table = arcs_.table;
  const std::uint64_t end = table.row_starts[site + 1];
  std::uint64_t arc = cursors_[site];
  while (arc < end && keys_[table.suppliers[arc]] < least_key) ++arc;
  if (arc < end && table.costs[arc] > arcs_.radius) arc = end;
  cursors_[site] = arc;
  if (arc < end) first = Found{table.suppliers[arc], table.costs[arc]};
  return first;
}

void ReachIndex::take(std::uint32_t site, std::int32_t least_key,
                      const std::function<bool(const Found&)>& enough) {
  if (!arcs_.stored) {
    search(arcs_.tree.demand_points[site], least_key, arcs_.tree.levels - 1, 0, enough);
    return;
  }
  for (auto found = find(site, least_key); found && !enough(*found);) found = find(site, least_key);
}

}  // namespace bdd
