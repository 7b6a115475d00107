#include <algorithm>
#include <map>

#include "src/base/disjoint_sets.hpp"
#include "src/partition/group_graph.hpp"
#include "src/partition/methods.hpp"

namespace bdd {

void split_large_blocks(const Groups& groups, std::uint64_t largest, std::uint64_t seed,
                        Labels& labels) {
  std::uint32_t blocks = renumber(labels);
  const Incidence members = members_of(labels);
  std::vector<std::vector<std::uint32_t>> waiting;
  waiting.reserve(blocks);
  for (std::uint32_t block = 0; block < members.groups(); ++block) {
    waiting.emplace_back(members.of(block).begin(), members.of(block).end());
  }
  while (!waiting.empty()) {
    const std::vector<std::uint32_t> block = std::move(waiting.back());
    waiting.pop_back();
    if (block.size() <= largest) continue;
    std::vector<Point> points;
    points.reserve(block.size());
    for (const std::uint32_t group : block) points.push_back(groups.points()[group]);
    const Labels halves = cluster(points, 2, seed + blocks);
    const bool coincide = std::count(halves.begin(), halves.end(), 1) == 0;
    waiting.resize(waiting.size() + 2);
    for (std::size_t k = 0; k < block.size(); ++k) {
      const std::size_t half = coincide ? k % 2 : halves[k];
      waiting[waiting.size() - 1 - half].push_back(block[k]);
      if (half == 1) labels[block[k]] = blocks;
    }
    ++blocks;
  }
}

void merge_small_blocks(const Incidence& incidence, std::uint64_t smallest, std::uint64_t largest,
                        Labels& labels) {
  constexpr int kMaxEntries = 1 << 25;
  const std::uint32_t blocks = renumber(labels);
  // Among so many blocks that even their graph is too large, none stands out as small.
  const std::optional<Graph> graph = group_graph(incidence, labels, kMaxEntries);
  if (!graph) return;
  std::vector<std::uint64_t> sizes(graph->sizes.begin(), graph->sizes.end());
  std::vector<std::uint32_t> smallest_first = each_alone(blocks);
  std::stable_sort(smallest_first.begin(), smallest_first.end(),
                   [&](auto a, auto b) { return sizes[a] < sizes[b]; });
  DisjointSets merged(blocks);
  for (const std::uint32_t block : smallest_first) {
    const std::uint32_t own = merged.find(block);
    if (sizes[own] >= smallest) continue;
    std::map<std::uint32_t, std::int64_t> ties;
    for (int edge = graph->starts[block]; edge < graph->starts[block + 1]; ++edge) {
      const std::uint32_t other = merged.find(graph->neighbours[edge]);
      if (other != own && sizes[own] + sizes[other] <= largest) ties[other] += graph->weights[edge];
    }
    const auto best = std::max_element(ties.begin(), ties.end(),
                                       [](auto& a, auto& b) { return a.second < b.second; });
    if (best == ties.end()) continue;
    merged.unite(own, best->first);
    sizes[merged.find(own)] = sizes[own] + sizes[best->first];
  }
  for (std::uint32_t& label : labels) label = merged.find(label);
}

}  // namespace bdd
