#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

#include "src/network/basis.hpp"
#include "src/network/tuning.hpp"

namespace bdd {

// The arcs of a network, as a tree prices them. Arcs may be added.
struct PricedArcs {
  const Network& network;
  const std::vector<Int128>& costs;
  const SpanningTree& tree;

  std::size_t size() const { return costs.size(); }
  Int128 reduced_cost(std::uint32_t arc) const {
    const auto [tail, head] = network.arcs[arc];
    return costs[arc] + tree.potential(tail) - tree.potential(head);
  }
};

// Arcs that may soon enter the tree, each with a hint at its reduced cost that is quick to read. A
// hint is right in sign when it is made. Later it may be wrong, as it is rounded and a resting end
// may have moved. The list holds until the tree is compacted.
//
// Where many arcs could enter, the best go stale quickly, so the list is searched in parts. Most of
// a map settles early, so a part that gave no pivot sits out more and more sweeps.
class WatchList {
 public:
  WatchList(const PricedArcs& priced, const SearchTuning& tuning)
      : priced_(priced), tuning_(tuning) {}

  // For arcs whose lowest reduced cost is `lowest`.
  void start_anew(Int128 lowest);
  void add(const std::vector<std::uint32_t>& arcs, int threads);
  bool holds_only_tiny_gains() const { return fine_; }

  std::size_t parts() const { return pauses_.size(); }
  // Counts a sweep, and returns the parts that take part in it.
  std::vector<std::size_t> due_parts();
  void record(std::size_t part, bool gave_pivots);
  void make_all_due();

  // The places in a part whose arcs seem able to enter, the most negative first.
  struct alignas(64) Candidates {
    std::vector<std::uint64_t> keys, spare;  // A rank in the high half, and a place.
    bool complete;
  };
  void find_candidates(std::size_t part, Candidates& found) const;
  static std::size_t place_of(std::uint64_t key) { return key & 0xffffffffU; }

  bool may_enter(std::size_t place) const { return hinted(hints_[place]) < (fine_ ? 0 : -kDrift); }
  std::uint32_t arc_at(std::size_t place) const { return arcs_[place]; }
  void put(std::size_t place, std::uint32_t arc);

 private:
  // What rounding may add to a hint of zero.
  static constexpr std::int64_t kDrift = 2;

  // The reduced cost is `cost` plus the difference of two slots' potentials, all in 64 bits that
  // wrap around. These leave out the lowest 32, unless only tiny gains are left.
  struct Hint {
    std::uint64_t cost;
    SpanningTree::Slot tail, head;
  };
  struct Pause {
    int length = 0, left = 0;
  };

  const char* potential_bits() const {
    static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__);
    return reinterpret_cast<const char*>(priced_.tree.slot_potentials()) + (fine_ ? 0 : 4);
  }
  static std::int64_t hinted(const Hint& hint, const char* potentials) {
    std::uint64_t tail = 0, head = 0;
    std::memcpy(&tail, potentials + hint.tail * sizeof(Int128), sizeof tail);
    std::memcpy(&head, potentials + hint.head * sizeof(Int128), sizeof head);
    return static_cast<std::int64_t>(hint.cost + tail - head);
  }
  std::int64_t hinted(const Hint& hint) const { return hinted(hint, potential_bits()); }

  const PricedArcs& priced_;
  SearchTuning tuning_;
  bool fine_ = false;
  std::size_t part_size_ = 1;
  std::vector<std::uint32_t> arcs_;
  std::vector<Hint> hints_;
  std::vector<Pause> pauses_;
};

}  // namespace bdd
