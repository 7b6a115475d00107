#include "src/network/watch_list.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "src/base/parallel.hpp"

namespace bdd {
namespace {

// By their high 24 bits, and otherwise as they are. A coarser order costs up to 70% more pivots.
void sort_by_rank(std::vector<std::uint64_t>& keys, std::vector<std::uint64_t>& spare) {
  constexpr std::size_t kFewKeys = 64;
  if (keys.size() <= kFewKeys) return std::sort(keys.begin(), keys.end());
  std::uint32_t starts[3][256] = {};
  const auto byte = [](std::uint64_t key, int pass) { return key >> (40 + 8 * pass) & 255; };
  for (const std::uint64_t key : keys) {
    for (int pass = 0; pass < 3; ++pass) ++starts[pass][byte(key, pass)];
  }
  spare.resize(keys.size());
  for (int pass = 0; pass < 3; ++pass) {
    std::uint32_t before = 0;
    for (std::uint32_t& start : starts[pass]) before += std::exchange(start, before);
    for (const std::uint64_t key : keys) spare[starts[pass][byte(key, pass)]++] = key;
    keys.swap(spare);
  }
}

}  // namespace

void WatchList::start_anew(Int128 lowest) {
  constexpr Int128 kTinyGain = Int128{1} << 40;
  fine_ = lowest > -kTinyGain;
  part_size_ = static_cast<std::size_t>(tuning_.part_breadth * std::sqrt(priced_.tree.size()));
  arcs_.clear();
}

void WatchList::add(const std::vector<std::uint32_t>& arcs, int threads) {
  constexpr std::size_t kArcsWorthThreads = 30'000;
  const std::size_t first = arcs_.size();
  arcs_.resize(first + arcs.size());
  hints_.resize(arcs_.size());
  parallel_chunks(arcs.size(), arcs.size() < kArcsWorthThreads ? 1 : threads,
                  [&](const Chunk& chunk) {
                    for (std::size_t k = chunk.begin; k < chunk.end; ++k) put(first + k, arcs[k]);
                  });
  pauses_.assign(divide_up(arcs_.size(), part_size_), {});
}

void WatchList::put(std::size_t place, std::uint32_t arc) {
  constexpr Int128 kLargest = Int128{1} << 61;
  const Int128 cost = priced_.reduced_cost(arc);
  auto shown =
      static_cast<std::int64_t>(std::clamp(fine_ ? cost : cost >> 32, -kLargest, kLargest));
  if (shown < 0 && !fine_) shown = std::min(shown, -2 * kDrift);
  const auto [tail, head] = priced_.network.arcs[arc];
  Hint hint{0, priced_.tree.anchor(tail), priced_.tree.anchor(head)};
  hint.cost = static_cast<std::uint64_t>(shown) - static_cast<std::uint64_t>(hinted(hint));
  arcs_[place] = arc;
  hints_[place] = hint;
}

std::vector<std::size_t> WatchList::due_parts() {
  std::vector<std::size_t> due;
  for (std::size_t part = 0; part < pauses_.size(); ++part) {
    if (--pauses_[part].left < 0) due.push_back(part);
  }
  return due;
}

void WatchList::record(std::size_t part, bool gave_pivots) {
  constexpr int kLongestPause = 15;
  Pause& pause = pauses_[part];
  pause.left = pause.length = gave_pivots ? 0 : std::min(2 * pause.length + 1, kLongestPause);
}

void WatchList::make_all_due() {
  for (Pause& pause : pauses_) pause.left = 0;
}

void WatchList::find_candidates(std::size_t part, Candidates& found) const {
  constexpr std::size_t kRun = 256;
  const char* const potentials = potential_bits();
  const Hint* const hints = hints_.data();
  const std::int64_t below = fine_ ? 0 : -kDrift;
  const std::size_t end = std::min((part + 1) * part_size_, arcs_.size());
  found.keys.clear();
  for (std::size_t begin = part * part_size_; begin < end; begin += kRun) {
    std::uint32_t places[kRun];
    std::size_t count = 0;
    for (std::size_t at = begin, stop = std::min(end, begin + kRun); at < stop; ++at) {
      places[count] = static_cast<std::uint32_t>(at);
      count += static_cast<std::size_t>(hinted(hints[at], potentials) < below);
    }
    for (std::size_t k = 0; k < count; ++k) {
      // Floats sort as their bits do, and are precise enough to rank by.
      const auto gain = static_cast<float>(-1 - hinted(hints[places[k]], potentials));
      std::uint32_t bits = 0;
      std::memcpy(&bits, &gain, sizeof bits);
      found.keys.push_back(std::uint64_t{~bits} << 33 | places[k]);
    }
  }
  found.complete = found.keys.size() <= tuning_.max_candidates;
  if (std::vector<std::uint64_t>& keys = found.keys; !found.complete) {
    const auto kept_end = keys.begin() + static_cast<std::ptrdiff_t>(tuning_.max_candidates);
    std::partial_sort(keys.begin(), kept_end, keys.end());
    keys.erase(kept_end, keys.end());
  } else {
    sort_by_rank(keys, found.spare);
  }
}

}  // namespace bdd
