#pragma once

#include <cstdint>
#include <vector>

#include "src/base/limits.hpp"

namespace bdd {

// An undirected graph with whole weights. Each edge is listed from both ends, and no node lists
// itself. The number of entries fits in an int.
struct Graph {
  std::vector<int> starts{0};
  std::vector<int> neighbours;
  std::vector<std::int64_t> weights;
  // By node. It also counts the edges inside a node that stands for several.
  std::vector<std::int64_t> degrees;
  std::vector<std::int64_t> sizes;

  int nodes() const { return static_cast<int>(degrees.size()); }
};

struct LouvainSettings {
  std::uint64_t seed = 0;
  double resolution = 1;
  std::int64_t largest = INT64_MAX;  // No node joins a community that would outgrow this.
  Limits limits{};                   // Enforced at each turn.
};

}  // namespace bdd
