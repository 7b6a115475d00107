// Louvain (Blondel, Guillaume, Lambiotte and Lefebvre, 2008) in parallel, written once. Sums are of
// integers and ties go to the lowest number, so every device and any number of threads give the
// same communities.
//
// A `Device` provides Array<T>, which can be indexed in its lambdas, and Memory, which owns arrays;
// and make, upload, download, last, for_each, add, clear, sort_by_key and exclusive_scan.
#pragma once

#include <cstdint>
#include <vector>

#include "kernels/graph.hpp"
#include "src/base/portable.hpp"

namespace bdd::louvain {

// Nodes of one turn move at once, each blind to the others. More turns mean fewer clashes.
constexpr int kTurns = 16;
constexpr int kMaxSweeps = 24;
constexpr int kCycles = 2;

template <class Device>
struct Level {
  using Ints = typename Device::template Array<int>;
  using Weights = typename Device::template Array<std::int64_t>;

  int nodes, edges;
  Ints starts, neighbours;
  Weights weights, degrees, sizes;
};

struct Terms {
  double pull;  // The resolution over the total degree.
  std::int64_t largest;
  std::uint64_t seed;
  const Limits* limits;  // Only the host reads them.
};

template <class Device>
struct Communities {
  typename Level<Device>::Ints of_node;
  typename Level<Device>::Weights degrees, sizes;
};

// A table for each node, with a place for every edge and as many spare.
template <class Device>
struct Tallies {
  typename Level<Device>::Ints community;
  typename Level<Device>::Weights weight;
};

// The community in which the node adds most to modularity. It stays unless another is better.
template <class Device>
BDD_DEVICE_CODE int best_community(const Level<Device>& g, const Communities<Device>& c,
                                   const Tallies<Device>& tallies, const Terms& terms, int node) {
  const int own = c.of_node[node];
  const std::size_t first = 2 * static_cast<std::size_t>(g.starts[node]);
  const auto places = 2 * static_cast<std::uint32_t>(g.starts[node + 1] - g.starts[node]);
  for (std::uint32_t k = 0; k < places; ++k) tallies.community[first + k] = -1;
  std::int64_t at_home = 0;
  for (int edge = g.starts[node]; edge < g.starts[node + 1]; ++edge) {
    const int other = c.of_node[g.neighbours[edge]];
    if (other == own) {
      at_home += g.weights[edge];
      continue;
    }
    const std::uint32_t hash = static_cast<std::uint32_t>(other) * 2654435761U;
    auto k = static_cast<std::uint32_t>(std::uint64_t{hash} * places >> 32);
    while (tallies.community[first + k] >= 0 && tallies.community[first + k] != other) {
      k = k + 1 < places ? k + 1 : 0;
    }
    const bool known = tallies.community[first + k] == other;
    tallies.weight[first + k] = (known ? tallies.weight[first + k] : 0) + g.weights[edge];
    tallies.community[first + k] = other;
  }
  const double pull = terms.pull * static_cast<double>(g.degrees[node]);
  int best = own;
  double best_gain =
      static_cast<double>(at_home) - pull * static_cast<double>(c.degrees[own] - g.degrees[node]);
  for (std::uint32_t k = 0; k < places; ++k) {
    const int other = tallies.community[first + k];
    if (other < 0 || c.sizes[other] > terms.largest - g.sizes[node]) continue;
    const double gain = static_cast<double>(tallies.weight[first + k]) -
                        pull * static_cast<double>(c.degrees[other]);
    if (gain > best_gain || (gain == best_gain && best != own && other < best)) {
      best = other;
      best_gain = gain;
    }
  }
  return best;
}

template <class Device>
void move_nodes(Device& device, const Level<Device>& g, typename Level<Device>::Ints of_node,
                const Terms& terms) {
  typename Device::Memory memory;
  const Communities<Device> c{of_node, device.template make<std::int64_t>(memory, g.nodes),
                              device.template make<std::int64_t>(memory, g.nodes)};
  const Tallies<Device> tallies{
      device.template make<int>(memory, std::size_t{2} * g.edges),
      device.template make<std::int64_t>(memory, std::size_t{2} * g.edges)};
  const auto wanted = device.template make<int>(memory, g.nodes);
  // A node is looked at again only once a neighbour has moved.
  const auto settled = device.template make<int>(memory, g.nodes);
  const auto moves = device.template make<std::int64_t>(memory, 1);
  device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
    Device::add(c.degrees[of_node[node]], g.degrees[node]);
    Device::add(c.sizes[of_node[node]], g.sizes[node]);
  });
  std::int64_t moves_before = -1;
  for (int sweep = 0; sweep < kMaxSweeps; ++sweep) {
    const std::int64_t so_far = device.last(moves);
    if (so_far == moves_before) return;
    moves_before = so_far;
    const std::uint64_t salt = scramble(terms.seed + sweep);
    for (std::uint64_t turn = 0; turn < kTurns; ++turn) {
      terms.limits->enforce();
      device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
        const bool its_turn = settled[node] == 0 && scramble(salt + node) % kTurns == turn;
        if (its_turn) settled[node] = 1;
        wanted[node] = its_turn ? best_community(g, c, tallies, terms, node) : of_node[node];
      });
      device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
        const int from = of_node[node], to = wanted[node];
        if (from == to) return;
        of_node[node] = to;
        for (int edge = g.starts[node]; edge < g.starts[node + 1]; ++edge)
          Device::clear(settled[g.neighbours[edge]]);
        Device::add(c.degrees[from], -g.degrees[node]);
        Device::add(c.degrees[to], g.degrees[node]);
        Device::add(c.sizes[from], -g.sizes[node]);
        Device::add(c.sizes[to], g.sizes[node]);
        Device::add(moves[0], 1);
      });
    }
  }
}

// Splits each community into its connected parts and numbers them from 0. Returns their number.
template <class Device>
int split_into_parts(Device& device, const Level<Device>& g, typename Level<Device>::Ints of_node) {
  typename Device::Memory memory;
  const auto lowest = device.template make<int>(memory, g.nodes);
  const auto lower = device.template make<int>(memory, g.nodes);
  const auto parts_before = device.template make<int>(memory, g.nodes + 1);
  const auto changes = device.template make<std::int64_t>(memory, 1);
  device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) { lowest[node] = node; });
  for (std::int64_t before = -1, now = 0; now != before; before = now, now = device.last(changes)) {
    device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
      int least = lowest[node];
      for (int edge = g.starts[node]; edge < g.starts[node + 1]; ++edge) {
        const int other = g.neighbours[edge];
        if (of_node[other] == of_node[node]) least = smaller(least, lowest[other]);
      }
      lower[node] = least;
    });
    device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
      if (lowest[node] != lower[lower[node]]) Device::add(changes[0], 1);
      lowest[node] = lower[lower[node]];
      parts_before[node] = lowest[node] == node ? 1 : 0;
    });
  }
  device.exclusive_scan(parts_before);
  device.for_each(g.nodes,
                  [=] BDD_DEVICE_CODE(int node) { of_node[node] = parts_before[lowest[node]]; });
  return device.last(parts_before);
}

// The graph with a node for each community.
template <class Device>
Level<Device> merge(Device& device, typename Device::Memory& kept, const Level<Device>& g,
                    typename Level<Device>::Ints of_node, int communities) {
  constexpr std::uint64_t kInside = ~std::uint64_t{0};
  typename Device::Memory memory;
  const auto keys = device.template make<std::uint64_t>(memory, g.edges);
  const auto order = device.template make<int>(memory, g.edges);
  const auto pairs_before = device.template make<int>(memory, g.edges + 1);
  device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
    for (int edge = g.starts[node]; edge < g.starts[node + 1]; ++edge) {
      const std::uint64_t from = of_node[node], to = of_node[g.neighbours[edge]];
      keys[edge] = from == to ? kInside : from << 32 | to;
      order[edge] = edge;
    }
  });
  device.sort_by_key(keys, order);
  device.for_each(g.edges, [=] BDD_DEVICE_CODE(int rank) {
    pairs_before[rank] =
        keys[rank] != kInside && (rank == 0 || keys[rank] != keys[rank - 1]) ? 1 : 0;
  });
  device.exclusive_scan(pairs_before);
  const int pairs = device.last(pairs_before);
  const Level<Device> merged{communities,
                             pairs,
                             device.template make<int>(kept, communities + 1),
                             device.template make<int>(kept, pairs),
                             device.template make<std::int64_t>(kept, pairs),
                             device.template make<std::int64_t>(kept, communities),
                             device.template make<std::int64_t>(kept, communities)};
  device.for_each(g.edges, [=] BDD_DEVICE_CODE(int rank) {
    if (keys[rank] == kInside) return;
    const int pair = pairs_before[rank + 1] - 1;
    Device::add(merged.weights[pair], g.weights[order[rank]]);
    if (pairs_before[rank] == pair)
      merged.neighbours[pair] = static_cast<int>(keys[rank] & 0xffffffffU);
  });
  device.for_each(communities + 1, [=] BDD_DEVICE_CODE(int node) {
    merged.starts[node] =
        pairs_before[count_below(keys, g.edges, static_cast<std::uint64_t>(node) << 32)];
  });
  device.for_each(g.nodes, [=] BDD_DEVICE_CODE(int node) {
    Device::add(merged.degrees[of_node[node]], g.degrees[node]);
    Device::add(merged.sizes[of_node[node]], g.sizes[node]);
  });
  return merged;
}

template <class Device>
typename Level<Device>::Ints each_alone(Device& device, typename Device::Memory& memory,
                                        int nodes) {
  const auto of_node = device.template make<int>(memory, nodes);
  device.for_each(nodes, [=] BDD_DEVICE_CODE(int node) { of_node[node] = node; });
  return of_node;
}

// Moves nodes, does the same on the merged graph, and moves nodes again on the way back.
template <class Device>
void improve(Device& device, const Level<Device>& g, typename Level<Device>::Ints of_node,
             Terms terms) {
  terms.seed = scramble(terms.seed);
  move_nodes(device, g, of_node, terms);
  const int communities = split_into_parts(device, g, of_node);
  if (communities == g.nodes) return;
  {
    typename Device::Memory memory;
    const auto of_community = each_alone(device, memory, communities);
    improve(device, merge(device, memory, g, of_node, communities), of_community, terms);
    device.for_each(g.nodes,
                    [=] BDD_DEVICE_CODE(int node) { of_node[node] = of_community[of_node[node]]; });
  }
  move_nodes(device, g, of_node, terms);
  split_into_parts(device, g, of_node);
}

// Each node's community. Every community is connected.
template <class Device>
std::vector<int> find_communities(Device& device, const Graph& graph,
                                  const LouvainSettings& settings) {
  typename Device::Memory memory;
  const Level<Device> g{graph.nodes(),
                        graph.starts.back(),
                        device.upload(memory, graph.starts),
                        device.upload(memory, graph.neighbours),
                        device.upload(memory, graph.weights),
                        device.upload(memory, graph.degrees),
                        device.upload(memory, graph.sizes)};
  std::int64_t total = 0;
  for (const std::int64_t degree : graph.degrees) total += degree;
  const double pull = settings.resolution / static_cast<double>(larger<std::int64_t>(total, 1));
  const auto of_node = each_alone(device, memory, g.nodes);
  for (int cycle = 0; cycle < kCycles; ++cycle) {
    improve(device, g, of_node,
            Terms{pull, settings.largest, scramble(settings.seed) + cycle, &settings.limits});
  }
  return device.download(of_node);
}

}  // namespace bdd::louvain
