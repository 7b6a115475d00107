#include "src/network/pivot_search.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>
#include <utility>

#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"

namespace bdd {

PivotSearch::Outcome PivotSearch::run(Int128 near, const Limits& limits,
                                      std::uint64_t most_pivots) {
  BDD_ASSERT(priced_.size() == priced_.network.arcs.size());
  const Budget budget{limits, most_pivots};
  const std::uint64_t pivots_at_start = pivots_;
  if (near_.holds_only_tiny_gains()) drop_watch_list();
  std::optional<Outcome> outcome;
  while (!outcome) {
    if (list_beside_moves()) {
      if (beside_moves_.parts() == 0) return Outcome::optimal;
      outcome = sweep(beside_moves_, beside_moves_.due_parts(), budget);
    } else {
      if (sweeps_left_ <= 0 && !list_all_near(near)) return Outcome::optimal;
      outcome = sweep_while_it_pays(budget, pivots_at_start);
    }
  }
  tree_.moved().add_all();  // Some listed arcs were never tried.
  return *outcome;
}

// Lists the arcs that can enter. Returns false if a look at all arcs would be about as quick.
bool PivotSearch::list_beside_moves() {
  constexpr std::size_t kScansForALook = 8;  // Following the lists misses the cache.
  MovedSlots& moved = tree_.moved();
  if (!moved.are_few() || !adjacency_.update()) return false;
  listed_.clear();
  Int128 lowest = 0;
  std::size_t looks = 0;
  const auto look_at = [&](std::uint32_t arc) {
    ++looks;
    const Int128 cost = priced_.reduced_cost(arc);
    if (cost < 0) listed_.push_back(arc);
    lowest = std::min(lowest, cost);
  };
  for (const SpanningTree::Slot slot : moved.list()) {
    if (looks > priced_.size() / kScansForALook) {
      moved.add_all();
      return false;
    }
    adjacency_.for_each_arc_beside(slot, look_at);
  }
  for (; seen_arcs_ < priced_.size(); ++seen_arcs_) look_at(static_cast<std::uint32_t>(seen_arcs_));
  moved.clear();
  beside_moves_.start_anew(lowest);
  beside_moves_.add(listed_, threads_);
  return true;
}

// Returns false if no arc can enter.
bool PivotSearch::list_all_near(Int128 near) {
  // Fewer pivots have left the slots nearly in order.
  constexpr std::size_t kSlotsForAPivot = 8;
  constexpr std::size_t kArcsInATask = 1 << 15;
  struct Found {
    std::size_t count = 0;
    Int128 lowest = 0;
  };
  if ((pivots_ - pivots_at_compaction_) * kSlotsForAPivot > tree_.slots()) {
    tree_.compact();
    pivots_at_compaction_ = pivots_;
  }
  listed_.resize(priced_.size());
  std::vector<Found> by_task(divide_up(priced_.size(), kArcsInATask));
  parallel_for(by_task.size(), threads_, [&](std::size_t task, int) {
    const std::size_t begin = task * kArcsInATask,
                      end = std::min(begin + kArcsInATask, priced_.size());
    Found found;
    for (auto arc = static_cast<std::uint32_t>(begin); arc < end; ++arc) {
      const Int128 cost = priced_.reduced_cost(arc);
      listed_[begin + found.count] = arc;
      found.count += static_cast<std::size_t>(cost < near) & static_cast<std::size_t>(cost != 0);
      found.lowest = std::min(found.lowest, cost);
    }
    by_task[task] = found;
  });
  seen_arcs_ = watched_arcs_ = priced_.size();
  tree_.moved().clear();
  Found all;
  for (std::size_t task = 0; task < by_task.size(); ++task) {
    std::memmove(&listed_[all.count], &listed_[task * kArcsInATask],
                 by_task[task].count * sizeof listed_[0]);
    all = {all.count + by_task[task].count, std::min(all.lowest, by_task[task].lowest)};
  }
  if (all.lowest == 0) return false;
  listed_.resize(all.count);
  near_.start_anew(all.lowest);
  near_.add(listed_, threads_);
  sweeps_left_ = tuning_.max_sweeps;
  return true;
}

std::optional<PivotSearch::Outcome> PivotSearch::sweep_while_it_pays(
    const Budget& budget, std::uint64_t pivots_at_start) {
  listed_.resize(priced_.size() - watched_arcs_);
  std::iota(listed_.begin(), listed_.end(),
            static_cast<std::uint32_t>(std::exchange(watched_arcs_, priced_.size())));
  near_.add(listed_, threads_);
  do {
    const std::uint64_t before = pivots_;
    const std::vector<std::size_t> due = near_.due_parts();
    if (const auto outcome = sweep(near_, due, budget)) return outcome;
    sweeps_left_ -= static_cast<double>(due.size()) / static_cast<double>(near_.parts());
    if (pivots_ > before) continue;
    if (due.size() < near_.parts()) {
      near_.make_all_due();
    } else if (const std::size_t left = tree_.artificial_arcs();
               left > 0 && pivots_ - pivots_at_start >= left) {
      return Outcome::optimal;
    } else {
      drop_watch_list();
    }
  } while (sweeps_left_ > 0 && !tree_.moved().are_few());
  return std::nullopt;
}

std::optional<PivotSearch::Outcome> PivotSearch::sweep(WatchList& list,
                                                       const std::vector<std::size_t>& parts,
                                                       const Budget& budget) {
  // In a small tree, waking a thread takes longer than a part does.
  constexpr std::size_t kNodesWorthThreads = 10'000;
  const bool large = tree_.size() >= kNodesWorthThreads;
  const std::size_t at_once = large ? kPartsAtOnce : 1;
  for (std::size_t first = 0; first < parts.size(); first += at_once) {
    const std::size_t count = std::min(at_once, parts.size() - first);
    parallel_for(count, threads_, [&](std::size_t k, int) {
      list.find_candidates(parts[first + k], candidates_[k]);
    });
    for (std::size_t k = 0; k < count; ++k) {
      const std::uint64_t before = pivots_;
      if (const auto outcome = pivot_on(list, candidates_[k], budget)) return outcome;
      list.record(parts[first + k], pivots_ > before);
    }
  }
  return std::nullopt;
}

std::optional<PivotSearch::Outcome> PivotSearch::pivot_on(WatchList& list,
                                                          const WatchList::Candidates& candidates,
                                                          const Budget& budget) {
  constexpr std::uint64_t kPivotsBetweenChecks = 64;
  if (!candidates.complete)
    tree_.moved().add_all();  // The rest can still enter, though nothing moves.
  for (const std::uint64_t key : candidates.keys) {
    const std::size_t place = WatchList::place_of(key);
    if (!list.may_enter(place)) continue;
    const std::uint32_t arc = list.arc_at(place);
    const Int128 cost = priced_.reduced_cost(arc);
    if (cost >= 0) {
      list.put(place, arc);
      continue;
    }
    const auto [tail, head] = priced_.network.arcs[arc];
    const auto leaving = tree_.pivot(
        arc, tail, head, cost, network_.capacities.empty() ? nullptr : network_.capacities.data());
    if (!leaving) return Outcome::unbounded;
    if (leaving->full) {
      network_.turn(leaving->arc);
      costs_[leaving->arc] = -costs_[leaving->arc];
    }
    list.put(place, leaving->arc);
    if (++pivots_ % kPivotsBetweenChecks == 0 &&
        (pivots_ > budget.most_pivots || budget.limits.reached()))
      return Outcome::stopped;
  }
  return std::nullopt;
}

}  // namespace bdd
