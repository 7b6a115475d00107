// The partitions, one to a file. docs/partitions.md describes them.
#pragma once

#include <functional>
#include <optional>

#include "kernels/arcs.hpp"
#include "kernels/graph.hpp"
#include "src/partition/labels.hpp"

namespace bdd {

// The groups to be partitioned. The incidence and the points are made only if a method asks.
struct Groups {
  std::uint32_t count;
  std::function<const Incidence&()> incidence;
  std::function<const std::vector<Point>&()> points;
  Limits limits{};  // The slow methods enforce them.
};

// Louvain on the chosen device.
using FindCommunities = std::function<std::vector<int>(const Graph&, const LouvainSettings&)>;

Labels community_partition(const Groups& groups, const LouvainSettings& settings,
                           const FindCommunities& find);

// Clauset, Newman and Moore (2004), and our reading of Khaniyev, Elhedhli and Erenay (2018). Both
// throw InputError, with the size, for what they cannot handle.
Labels greedy_partition(const Incidence& incidence, double resolution, const Limits& limits = {});
Labels kke_partition(const Incidence& incidence, const LouvainSettings& settings,
                     const FindCommunities& find);

// k-means++ (Arthur and Vassilvitskii, 2007). With no number of blocks, it takes the one of highest
// modularity.
Labels kmeans_partition(const Groups& groups, std::optional<std::uint64_t> blocks,
                        std::uint64_t seed);
// May give fewer clusters than asked for, if points coincide.
Labels cluster(const std::vector<Point>& points, std::size_t clusters, std::uint64_t seed,
               const Limits& limits = {});

// Splits blocks in two by k-means until none has more than `largest` groups.
void split_large_blocks(const Groups& groups, std::uint64_t largest, std::uint64_t seed,
                        Labels& labels);
// Joins each block under `smallest` to the neighbour it is most tied to, if that stays in
// `largest`.
void merge_small_blocks(const Incidence& incidence, std::uint64_t smallest, std::uint64_t largest,
                        Labels& labels);

}  // namespace bdd
