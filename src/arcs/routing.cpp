#include "src/arcs/routing.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstring>
#include <numeric>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {
namespace {

// A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan, 1990): no key is below the last one taken.
// Costs that are not negative sort as their bits do.
class RisingQueue {
 public:
  struct Entry {
    std::uint64_t key;
    std::uint32_t node;
  };

  static std::uint64_t key_of(double cost) {
    std::uint64_t bits = 0;
    std::memcpy(&bits, &cost, sizeof bits);
    return bits;
  }

  bool empty() const { return filled_ == 0; }
  void start_anew() { last_ = 0; }
  void push(const Entry& entry) {
    const int bucket = entry.key == last_ ? 0 : 64 - __builtin_clzll(entry.key ^ last_);
    buckets_[bucket].push_back(entry);
    filled_ |= std::uint64_t{1} << bucket;
  }
  Entry pop() {
    if ((filled_ & 1) == 0) {
      std::vector<Entry>& first = buckets_[__builtin_ctzll(filled_)];
      filled_ &= filled_ - 1;
      last_ = UINT64_MAX;
      for (const Entry& entry : first) last_ = std::min(last_, entry.key);
      for (const Entry& entry : first) push(entry);
      first.clear();
    }
    const Entry entry = buckets_[0].back();
    buckets_[0].pop_back();
    filled_ -= buckets_[0].empty() ? 1 : 0;
    return entry;
  }

 private:
  std::vector<Entry> buckets_[64];
  std::uint64_t filled_ = 0, last_ = 0;
};

// Dijkstra's method, for one thread.
class PathSearch {
 public:
  explicit PathSearch(const LinksByNode& links)
      : links_(links), costs_(links.starts.size() - 1, kInfinity) {}

  // Calls visit(node, cost) for each node that costs no more than `most`.
  template <class Visit>
  void run(const RoadNetwork::Access& start, double most, const Visit& visit) {
    const auto reach = [&](std::uint32_t node, double cost) {
      if (!(cost <= most && cost < costs_[node])) return;
      costs_[node] = cost;
      queue_.push({RisingQueue::key_of(cost), node});
    };
    queue_.start_anew();
    for (reach(start.node, start.cost + 0.0); !queue_.empty();) {
      const auto [key, node] = queue_.pop();
      const double cost = costs_[node];
      if (key != RisingQueue::key_of(cost)) continue;
      settled_.push_back(node);
      visit(node, cost);
      for (std::size_t at = links_.starts[node]; at < links_.starts[node + 1]; ++at)
        reach(links_.steps[at].node, cost + links_.steps[at].cost);
    }
    for (const std::uint32_t node : settled_) costs_[node] = kInfinity;
    settled_.clear();
  }

 private:
  const LinksByNode& links_;
  std::vector<double> costs_;
  std::vector<std::uint32_t> settled_;
  RisingQueue queue_;
};

// Multiplies all costs by the least power of ten that makes them whole, if there is one.
double make_costs_whole(RoadNetwork& roads) {
  constexpr double kMostScale = 1e6, kLargestCost = 1e9;
  const auto for_each_cost = [&](const auto& visit) {
    for (RoadNetwork::Link& link : roads.links) visit(link.cost);
    for (auto* side : {&roads.demand, &roads.supply}) {
      for (RoadNetwork::Access& access : *side) visit(access.cost);
    }
  };
  double scale = 1;
  for_each_cost([&](double cost) {
    while (cost < kLargestCost && scale <= kMostScale &&
           std::nearbyint(cost * scale) / scale != cost)
      scale *= 10;
  });
  if (scale > kMostScale) return 1;
  for_each_cost([&](double& cost) {
    cost = cost < kLargestCost ? std::nearbyint(cost * scale) : cost * scale;
  });
  return scale;
}

}  // namespace

LinksByNode::LinksByNode(const RoadNetwork& roads, bool backwards)
    : starts(std::size_t{roads.nodes} + 2, 0), steps(roads.links.size()) {
  for (const RoadNetwork::Link& link : roads.links) ++starts[(backwards ? link.to : link.from) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const RoadNetwork::Link& link : roads.links)
    steps[starts[(backwards ? link.to : link.from) + 1]++] = {link.cost,
                                                              backwards ? link.from : link.to};
  starts.pop_back();
}

CostTable route(RoadNetwork roads, std::optional<double> radius, int threads) {
  constexpr double kBytesForAPair = 28, kPairsBetweenChecks = 2e7;
  const double scale = make_costs_whole(roads),
               longest = std::min(radius.value_or(kInfinity), kLargestNumber);
  // The searches start from the side with fewer sites.
  const bool backwards = roads.supply.size() < roads.demand.size();
  const std::vector<RoadNetwork::Access>&starts = backwards ? roads.supply : roads.demand,
        &ends = backwards ? roads.demand : roads.supply;
  const LinksByNode links(roads, backwards);
  RoadNetwork joins{roads.nodes, {}, {}, {}};
  for (std::uint32_t site = 0; site < ends.size(); ++site) {
    if (ends[site].cost < kInfinity)
      joins.links.push_back({ends[site].node, site, ends[site].cost});
  }
  const LinksByNode sites_at(joins, false);

  struct Worker {
    PathSearch search;
    std::vector<Arc> found;
  };
  std::vector<Worker> workers(thread_count(threads), {PathSearch(links), {}});
  std::vector<std::vector<Arc>> lists(starts.size());
  std::atomic<std::uint64_t> pairs{0};
  parallel_for(starts.size(), threads, [&](std::size_t number, int thread) {
    const auto start = static_cast<std::uint32_t>(number);
    if (starts[start].cost == kInfinity) return;
    std::vector<Arc>& found = workers[thread].found;
    workers[thread].search.run(
        starts[start], longest * scale * (1 + 1e-15), [&](std::uint32_t node, double so_far) {
          for (std::size_t at = sites_at.starts[node]; at < sites_at.starts[node + 1]; ++at) {
            const auto [last_leg, end] = sites_at.steps[at];
            const double cost = (so_far + last_leg) / scale;
            if (cost <= longest)
              found.push_back({backwards ? end : start, backwards ? start : end, cost});
          }
        });
    lists[start] = found;
    found.clear();
    // Half of what has been found so far is still to be paid for.
    const auto count = static_cast<double>(lists[start].size()),
               all = static_cast<double>(pairs += lists[start].size());
    if (std::floor(all / kPairsBetweenChecks) > std::floor((all - count) / kPairsBetweenChecks))
      require_memory(kBytesForAPair * (all / 2 + kPairsBetweenChecks),
                     "routing, which a smaller --radius would ease,");
  });
  const std::size_t suppliers = roads.supply.size();
  return table_of(TableRows::of(roads.demand.size(), std::move(lists), threads), suppliers,
                  threads);
}

// Kosaraju's method: a search backwards, from the nodes in the reverse of the order in which a
// search forwards left them.
std::vector<std::uint32_t> strong_components(const RoadNetwork& roads) {
  constexpr std::uint32_t kUnseen = UINT32_MAX;
  std::vector<std::uint32_t> labels, order(roads.nodes), path;
  std::iota(order.begin(), order.end(), 0);
  for (const bool backwards : {false, true}) {
    const LinksByNode links(roads, backwards);
    std::vector<std::size_t> next = links.starts;
    std::vector<std::uint32_t> left;
    labels.assign(roads.nodes, kUnseen);
    for (const std::uint32_t first : order) {
      if (labels[first] != kUnseen) continue;
      for (path.push_back(labels[first] = first); !path.empty();) {
        const std::uint32_t node = path.back();
        if (next[node] == links.starts[node + 1]) {
          left.push_back(node);
          path.pop_back();
        } else if (const std::uint32_t other = links.steps[next[node]++].node;
                   labels[other] == kUnseen) {
          labels[other] = first;
          path.push_back(other);
        }
      }
    }
    order.assign(left.rbegin(), left.rend());
  }
  return labels;
}

}  // namespace bdd
