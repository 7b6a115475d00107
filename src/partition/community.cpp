#include <algorithm>

#include "src/partition/bisection.hpp"
#include "src/partition/group_graph.hpp"
#include "src/partition/methods.hpp"

namespace bdd {
namespace {

// Beyond these, groups that lie together are taken as one node first. Even a complete graph of
// that many nodes stays within the entries.
constexpr double kMaxSharedPairs = 2e9;
constexpr int kMaxEntries = 1 << 24;
constexpr std::size_t kCoarseNodes = 1 << 12;

// Small graphs get several tries, since one try can end a few percent short.
constexpr int kMaxTries = 32, kEntriesForAllTries = 1 << 19;

}  // namespace

Labels community_partition(const Groups& groups, const LouvainSettings& settings,
                           const FindCommunities& find) {
  const Incidence& incidence = groups.incidence();
  Labels nodes = each_alone(groups.count);
  std::optional<Graph> graph;
  if (shared_pairs(incidence) <= kMaxSharedPairs)
    graph = group_graph(incidence, nodes, kMaxEntries, settings.limits);
  if (!graph) {
    const std::vector<Point>& points = groups.points();
    settings.limits.enforce();
    nodes = labels_of(bisect(points, each_alone(groups.count), kCoarseNodes));
    graph = group_graph(incidence, nodes, kMaxEntries, settings.limits).value_or(Graph());
  }

  Labels best;
  double best_modularity = -kInfinity;
  const int tries = std::clamp(kEntriesForAllTries / (graph->starts.back() + 1), 1, kMaxTries);
  for (int attempt = 0; attempt < tries; ++attempt) {
    LouvainSettings reseeded = settings;
    reseeded.seed = scramble(settings.seed) + attempt;
    const std::vector<int> of_node = find(*graph, reseeded);
    Labels labels = nodes;
    for (std::uint32_t& label : labels) label = of_node[label];
    labels = connected_parts(incidence, labels);
    const double reached = modularity(incidence, labels, settings.resolution);
    if (reached <= best_modularity) continue;
    best = std::move(labels);
    best_modularity = reached;
  }
  return best;
}

}  // namespace bdd
