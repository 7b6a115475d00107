#pragma once

#include <cstdint>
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

  // Lowers the key of all such suppliers to `key`, and appends them to `taken`.
  void take_all(std::uint32_t site, std::int32_t least_key, std::int32_t key,
                std::vector<std::uint32_t>& taken);

 private:
  template <class Visit>
  bool search(const Point& from, std::int32_t least_key, int level, std::uint32_t group,
              const Visit& visit);
  bool refresh_parent(int level, std::uint32_t group);

  const ArcsView& arcs_;
  std::vector<std::int32_t>
      keys_;  // By supplier for a table; by entry, the most below, for a tree.
  std::vector<std::uint64_t> cursors_;
};

}  // namespace bdd
