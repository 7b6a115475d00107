#include "src/network/pivot_search.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"

namespace bdd {

PivotSearch::Outcome PivotSearch::run(Int128 near, const Limits& limits,
                                      std::uint64_t most_pivots) {
  BDD_ASSERT(costs_.size() == network_.arcs.size());
  MovedNodes& moved = tree_.moved();
  while (true) {
    const bool local = watch_beside_moves();
    if (!local) watch_all_near(near);
    moved.clear();
    for (int sweeps = 0; sweeps < (local ? 1 : max_sweeps_); ++sweeps) {
      const std::uint64_t before = pivots_;
      if (const Outcome outcome = sweep(limits, most_pivots); outcome != Outcome::optimal) {
        moved.add_all();
        return outcome;
      }
      if (pivots_ == before && (sweeps == 0 || tree_.artificial_arcs() > 0))
        return Outcome::optimal;
      if (pivots_ == before || moved.are_few()) break;
    }
  }
}

void PivotSearch::link_new_arcs() {
  neighbourhoods_.resize(tree_.size());
  std::size_t end = next_end_.size();
  next_end_.reserve(2 * network_.arcs.capacity());
  next_end_.resize(2 * network_.arcs.size());
  for (; end < next_end_.size(); ++end) {
    const Network::Ends& ends = network_.arcs[end / 2];
    Neighbourhood& of_node = neighbourhoods_[end % 2 == 0 ? ends.tail : ends.head];
    next_end_[end] = std::exchange(of_node.first_end, static_cast<std::uint32_t>(end));
    ++of_node.ends;
  }
}

// Returns false if a look at all arcs would be about as quick.
bool PivotSearch::watch_beside_moves() {
  if (!tree_.moved().are_few() || network_.arcs.size() > UINT32_MAX / 2) return false;
  link_new_arcs();
  const std::vector<Network::Node>& nodes = tree_.moved().list();
  std::size_t ends = 0;
  for (const Network::Node node : nodes) ends += neighbourhoods_[node].ends;
  if (ends > network_.arcs.size() / 3) return false;
  watched_.clear();
  for (const Network::Node node : nodes) {
    auto [end, left] = neighbourhoods_[node];
    for (; left > 0; --left, end = next_end_[end]) {
      const Watched arc = watch(end / 2);
      if (reduced_cost(arc) < 0) watched_.push_back(arc);
    }
  }
  return true;
}

void PivotSearch::watch_all_near(Int128 near) {
  // Large, since a second thread would draw the potentials out of the cache that pivots use.
  constexpr std::size_t kArcsInAPart = 1 << 18;
  parts_.resize(divide_up(network_.arcs.size(), kArcsInAPart));
  parallel_for(parts_.size(), threads_, [&](std::size_t index, int) {
    std::vector<std::uint32_t>& part = parts_[index];
    const std::size_t end = std::min((index + 1) * kArcsInAPart, network_.arcs.size());
    part.resize(end - index * kArcsInAPart);
    std::size_t count = 0;
    for (auto arc = static_cast<std::uint32_t>(index * kArcsInAPart); arc < end; ++arc) {
      const Int128 cost = reduced_cost(watch(arc));
      part[count] = arc;
      count += static_cast<std::size_t>(cost < near) & static_cast<std::size_t>(cost != 0);
    }
    part.resize(count);
  });
  watched_.clear();
  for (const auto& part : parts_) {
    for (const std::uint32_t arc : part) watched_.push_back(watch(arc));
  }
}

PivotSearch::Outcome PivotSearch::sweep(const Limits& limits, std::uint64_t most_pivots) {
  constexpr std::uint64_t kPivotsBetweenChecks = 64;
  // Where many arcs could enter, the best go stale quickly, so the list is taken in parts.
  const auto part = static_cast<std::size_t>(100 * std::sqrt(tree_.size()));
  for (std::size_t begin = 0; begin < watched_.size(); begin += part) {
    find_candidates(begin, std::min(begin + part, watched_.size()));
    for (const std::uint64_t candidate : candidates_) {
      Watched& entering = watched_[candidate & 0xffffffffU];
      const Int128 cost = reduced_cost(entering);
      if (cost >= 0) continue;
      const auto leaving = tree_.pivot(entering.arc, entering.ends.tail, entering.ends.head, cost);
      if (!leaving) return Outcome::unbounded;
      entering = watch(*leaving);
      if (++pivots_ % kPivotsBetweenChecks == 0 && (pivots_ > most_pivots || limits.reached()))
        return Outcome::stopped;
    }
  }
  return Outcome::optimal;
}

// The most negative first. A coarser order costs up to 70% more pivots.
void PivotSearch::find_candidates(std::size_t begin, std::size_t end) {
  candidates_.resize(end - begin);
  std::size_t count = 0;
  for (std::size_t at = begin; at < end; ++at) {
    candidates_[count] = at;
    count += static_cast<std::size_t>(reduced_cost(watched_[at]) < 0);
  }
  candidates_.resize(count);
  for (std::uint64_t& candidate : candidates_) {
    // Floats sort as their bits do, and are precise enough to rank by.
    const Int128 cost = reduced_cost(watched_[candidate]);
    const auto size =
        static_cast<float>(-1 - static_cast<std::int64_t>(std::max(cost >> 32, Int128{INT64_MIN})));
    std::uint32_t bits = 0;
    std::memcpy(&bits, &size, sizeof bits);
    candidate |= std::uint64_t{~bits} << 32;
  }
  std::sort(candidates_.begin(), candidates_.end());
}

}  // namespace bdd
