#include "src/solve/reach_index.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace bdd {

ReachIndex::ReachIndex(const ArcsView& arcs) : arcs_(arcs) {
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
  double chords[kFanOut];
  int entries[kFanOut];
  int count = 0;
  for (int entry = 0; entry < kFanOut; ++entry) {
    entries[count] = entry;
    count += static_cast<int>(keys[entry] >= least_key);
  }
  int within = 0;
  for (int k = 0; k < count; ++k) {
    const int entry = entries[within] = entries[k];
    chords[within] = level == 0 ? chord(from, tree.points[group], entry)
                                : chord(from, tree.box_group(level, group), entry);
    within += static_cast<int>(chords[within] <= arcs_.radius);
  }
  while (within > 0) {
    const auto nearest = std::min_element(chords, chords + within) - chords;
    const std::uint32_t child = group * kFanOut + entries[nearest];
    if (level > 0) {
      if (search(from, least_key, level - 1, child, visit)) return true;
    } else {
      const double cost = distance_of_chord(chords[nearest], tree.curvature);
      if (cost <= arcs_.radius && visit(Found{tree.supplier_at[child], cost})) return true;
    }
    --within;
    chords[nearest] = chords[within];
    entries[nearest] = entries[within];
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

void ReachIndex::take_all(std::uint32_t site, std::int32_t least_key, std::int32_t key,
                          std::vector<std::uint32_t>& taken) {
  const auto take = [&](const Found& found) {
    lower(found.supplier, key);
    taken.push_back(found.supplier);
    return false;
  };
  if (arcs_.stored) {
    while (const auto found = find(site, least_key)) take(*found);
  } else {
    search(arcs_.tree.demand_points[site], least_key, arcs_.tree.levels - 1, 0, take);
  }
}

}  // namespace bdd
