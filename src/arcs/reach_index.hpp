#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "kernels/arcs.hpp"

namespace bdd {

// Gives each supplier a key, and finds one within a site's reach whose key is high enough.
// Between resets keys only fall, so a table row is scanned once and the tree prunes what is spent.
class ReachIndex {
 public:
  struct Found {
    std::uint32_t supplier;
    double cost;
  };

  explicit ReachIndex(const ArcsView& arcs);

  void reset(const std::vector<std::int32_t>& keys);
  void lower(std::uint32_t supplier, std::int32_t key);

  // Between resets, a site must always be asked for the same least key. Near suppliers come first.
  std::optional<Found> find(std::uint32_t site, std::int32_t least_key);

  // Hands over such suppliers until `enough` returns true. Otherwise it must lower their keys.
  void take(std::uint32_t site, std::int32_t least_key,
            const std::function<bool(const Found&)>& enough);

 private:
  template <class Visit>
  bool search(const Point& from, std::int32_t least_key, int level, std::uint32_t group,
              const Visit& visit);
  bool refresh_parent(int level, std::uint32_t group);

  const ArcsView& arcs_;
  double squared_reach_;  // Rounded up, and finite.
  // By supplier for a table; by entry, the most below, for a tree.
  std::vector<std::int32_t> keys_;
  std::vector<std::uint64_t> cursors_;
};

}  // namespace bdd
