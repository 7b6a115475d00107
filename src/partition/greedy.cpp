// Clauset, Newman and Moore: join the two communities that add most to modularity, while any do.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "bdd/error.hpp"
#include "src/base/disjoint_sets.hpp"
#include "src/partition/group_graph.hpp"
#include "src/partition/methods.hpp"

namespace bdd {
namespace {

constexpr std::uint32_t kMaxGroups = 20'000;
constexpr double kMaxGreedyPairs = 2e9;
constexpr int kMaxGreedyEntries = 10'000'000;

class Agglomeration {
 public:
  Agglomeration(const Graph& graph, double resolution) : communities_(graph.nodes()) {
    pull_ = resolution / std::accumulate(graph.degrees.begin(), graph.degrees.end(), 0.0);
    for (int node = 0; node < graph.nodes(); ++node) {
      communities_[node].degree = static_cast<double>(graph.degrees[node]);
      for (int edge = graph.starts[node]; edge < graph.starts[node + 1]; ++edge) {
        communities_[node].ties.push_back({graph.neighbours[edge], graph.weights[edge]});
      }
    }
    for (Community& community : communities_) find_best(community);
  }

  Labels run(const Limits& limits) {
    DisjointSets joined(communities_.size());
    while (!communities_.empty()) {
      limits.enforce();
      const auto best = std::max_element(communities_.begin(), communities_.end(),
                                         [](auto& a, auto& b) { return a.gain < b.gain; });
      if (best->gain <= 0) break;
      const int kept = static_cast<int>(best - communities_.begin()), gone = best->partner;
      joined.unite(kept, gone);
      join(kept, gone);
    }
    Labels labels(communities_.size());
    for (std::uint32_t node = 0; node < labels.size(); ++node) labels[node] = joined.find(node);
    return labels;
  }

 private:
  struct Tie {
    int other;
    std::int64_t weight;
  };

  struct Community {
    std::vector<Tie> ties;  // By rising `other`.
    double degree = 0, gain = 0;
    int partner = -1;
  };

  void consider(Community& community, const Tie& tie) const {
    const double gain = static_cast<double>(tie.weight) -
                        pull_ * (community.degree * communities_[tie.other].degree);
    if (gain <= community.gain) return;
    community.gain = gain;
    community.partner = tie.other;
  }

  void find_best(Community& community) const {
    community.gain = 0;
    community.partner = -1;
    for (const Tie& tie : community.ties) consider(community, tie);
  }

  static std::vector<Tie>::iterator tie_to(Community& community, int other) {
    auto& ties = community.ties;
    const auto at = std::lower_bound(ties.begin(), ties.end(), other,
                                     [](const Tie& tie, int number) { return tie.other < number; });
    return at != ties.end() && at->other == other ? at : ties.insert(at, {other, 0});
  }

  void join(int kept, int gone) {
    Community& community = communities_[kept];
    const Community absorbed = std::exchange(communities_[gone], {});
    community.degree += absorbed.degree;
    for (const Tie& tie : absorbed.ties) {
      Community& neighbour = communities_[tie.other];
      neighbour.ties.erase(tie_to(neighbour, gone));
      if (tie.other == kept) continue;
      tie_to(neighbour, kept)->weight += tie.weight;
      tie_to(community, tie.other)->weight += tie.weight;
    }
    find_best(community);
    for (const Tie& tie : community.ties) {
      Community& neighbour = communities_[tie.other];
      if (neighbour.partner == kept || neighbour.partner == gone) {
        find_best(neighbour);
      } else {
        consider(neighbour, {kept, tie.weight});
      }
    }
  }

  std::vector<Community> communities_;
  double pull_;
};

}  // namespace

Labels greedy_partition(const Incidence& incidence, double resolution, const Limits& limits) {
  const double pairs = shared_pairs(incidence);
  std::optional<Graph> graph;
  if (incidence.groups() <= kMaxGroups && pairs <= kMaxGreedyPairs) {
    graph = group_graph(incidence, each_alone(incidence.groups()), kMaxGreedyEntries, limits);
  }
  if (!graph) {
    throw InputError(fmt::format(
        "--partition greedy: the graph has {} nodes and a total weight of {:.0f}, and the limits "
        "are {} nodes, a weight of {:.0f} and {} edges; use community",
        incidence.groups(), pairs / 2, kMaxGroups, kMaxGreedyPairs / 2, kMaxGreedyEntries / 2));
  }
  return Agglomeration(*graph, resolution).run(limits);
}

}  // namespace bdd
