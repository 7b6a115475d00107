#include "src/network/tree_choice.hpp"

#include <numeric>

#include "src/base/disjoint_sets.hpp"

namespace bdd {
namespace {

std::vector<std::uint32_t> by_rank(const std::vector<std::uint32_t>& arcs,
                                   const std::vector<Rank>& ranks) {
  if (arcs.empty()) return {};
  Rank lowest = ranks[arcs[0]], highest = lowest;
  for (const std::uint32_t arc : arcs) {
    lowest = std::min(lowest, ranks[arc]);
    highest = std::max(highest, ranks[arc]);
  }
  std::vector<std::uint32_t> starts(highest - lowest + 2, 0), order(arcs.size());
  for (const std::uint32_t arc : arcs) ++starts[ranks[arc] - lowest + 1];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const std::uint32_t arc : arcs) order[starts[ranks[arc] - lowest]++] = arc;
  return order;
}

}  // namespace

// Kruskal's method (1956). The arcs with flow leave few parts to join, so the others are sorted
// only if they join two.
std::vector<std::uint32_t> choose_tree_arcs(const Network& network, std::size_t nodes,
                                            const std::vector<Rank>& ranks) {
  DisjointSets parts(nodes);
  std::vector<std::uint32_t> tree_arcs, open;
  tree_arcs.reserve(nodes);
  const auto take = [&](std::uint32_t arc) {
    if (parts.unite(network.arcs[arc].tail, network.arcs[arc].head)) tree_arcs.push_back(arc);
  };
  const auto arcs = static_cast<std::uint32_t>(ranks.size());
  for (std::uint32_t arc = 0; arc < arcs; ++arc) {
    if (ranks[arc] == kOnlyWay) {
      take(arc);
    } else if (ranks[arc] < kFirstIdleRank) {
      open.push_back(arc);
    }
  }
  for (const std::uint32_t arc : by_rank(open, ranks)) take(arc);
  open.clear();
  for (std::uint32_t arc = 0; arc < arcs; ++arc) {
    if (parts.find(network.arcs[arc].tail) != parts.find(network.arcs[arc].head))
      open.push_back(arc);
  }
  for (const std::uint32_t arc : by_rank(open, ranks)) take(arc);
  return tree_arcs;
}

}  // namespace bdd
