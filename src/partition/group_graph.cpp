#include "src/partition/group_graph.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace bdd {
namespace {

// Adds up weights by index, and remembers which indices it saw.
class Tally {
 public:
  explicit Tally(std::size_t indices) : sums_(indices, 0) {}

  void add(std::uint32_t index, std::int64_t weight) {
    if (sums_[index] == 0) seen_.push_back(index);
    sums_[index] += weight;
  }

  // In rising order of index.
  template <class Visit>
  void drain(const Visit& visit) {
    std::sort(seen_.begin(), seen_.end());
    for (const std::uint32_t index : seen_) visit(index, std::exchange(sums_[index], 0));
    seen_.clear();
  }

 private:
  std::vector<std::int64_t> sums_;
  std::vector<std::uint32_t> seen_;
};

// A node or a row, and how many of the node's groups touch the row.
struct Touch {
  std::uint32_t index, count;
};

}  // namespace

std::optional<Graph> group_graph(const Incidence& incidence, const Labels& nodes, int most_entries,
                                 const Limits& limits) {
  const Incidence members = members_of(nodes);
  const std::vector<std::int64_t> degrees = incidence.degrees();
  Graph graph;
  std::vector<std::vector<Touch>> rows_of(members.groups()), nodes_of(incidence.row_count);
  Tally tally(std::max(incidence.row_count, members.groups()));
  for (std::uint32_t node = 0; node < members.groups(); ++node) {
    if (node % 64 == 0) limits.enforce();
    graph.degrees.push_back(0);
    graph.sizes.push_back(static_cast<std::int64_t>(members.of(node).size()));
    for (const std::uint32_t group : members.of(node)) {
      graph.degrees.back() += degrees[group];
      for (const std::uint32_t row : incidence.of(group)) tally.add(row, 1);
    }
    tally.drain([&](std::uint32_t row, std::int64_t count) {
      rows_of[node].push_back({row, static_cast<std::uint32_t>(count)});
      nodes_of[row].push_back({node, static_cast<std::uint32_t>(count)});
    });
  }
  for (std::uint32_t node = 0; node < members.groups(); ++node) {
    if (node % 64 == 0) limits.enforce();
    for (const Touch& row : rows_of[node]) {
      for (const Touch& other : nodes_of[row.index]) {
        tally.add(other.index, std::int64_t{row.count} * other.count);
      }
    }
    tally.drain([&](std::uint32_t other, std::int64_t weight) {
      if (other == node) return;
      graph.neighbours.push_back(static_cast<int>(other));
      graph.weights.push_back(weight);
    });
    if (graph.neighbours.size() > static_cast<std::size_t>(most_entries)) return std::nullopt;
    graph.starts.push_back(static_cast<int>(graph.neighbours.size()));
  }
  return graph;
}

double shared_pairs(const Incidence& incidence) {
  const std::vector<std::int64_t> degrees = incidence.degrees();
  return std::accumulate(degrees.begin(), degrees.end(), 0.0);
}

Labels each_alone(std::size_t groups) {
  Labels labels(groups);
  std::iota(labels.begin(), labels.end(), 0);
  return labels;
}

}  // namespace bdd
