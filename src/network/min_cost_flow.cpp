#include "src/network/min_cost_flow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/base/memory.hpp"
#include "src/base/portable.hpp"
#include "src/network/pivot_search.hpp"

namespace bdd {
namespace {

// Numbers as whole multiples of a power of two, in which `largest` is just under 2^bits.
class Grid {
 public:
  Grid(double largest, int bits)
      : step_(std::ldexp(1.0, std::max(std::ilogb(largest > 0 ? largest : 1) + 1 - bits, -1022))),
        per_step_(1 / step_) {}

  Int128 whole(double value) const {
    return value < 0 ? -round_down(-value * per_step_) : round_down(value * per_step_);
  }
  double real(Int128 value) const { return static_cast<double>(value) * step_; }

 private:
  double step_, per_step_;
};

// Far from the optimum most arcs could enter, and only the very best are worth a pivot.
constexpr SearchTuning kFromNothing{5, 10, 8};

// Dearer than any path, and within what a watch list's hints can hold.
constexpr int kArtificialBits = 91;
constexpr Int128 kArtificialCost = Int128{1} << kArtificialBits;

// The bound that an arc's flow is counted from: the one nearer to zero, or zero if it has none.
double base_of(const FlowNetwork::Arc& arc) {
  const double nearer = std::abs(arc.lower) <= std::abs(arc.upper) ? arc.lower : arc.upper;
  return std::isinf(nearer) ? 0 : nearer;
}

Grid amount_grid(const FlowNetwork& network) {
  double total = 0;
  for (const FlowNetwork::Arc& arc : network.arcs) {
    for (const double bound : {arc.lower, arc.upper})
      total += std::isinf(bound) ? 0 : std::abs(bound);
  }
  return {total, 120};
}

Grid cost_grid(const FlowNetwork& network) {
  double largest = 0;
  for (const FlowNetwork::Arc& arc : network.arcs) largest = std::max(largest, std::abs(arc.cost));
  return {largest * (network.nodes + 1), kArtificialBits - 2};
}

// Whole numbers carry no rounding to forgive.
double size_of_fractions(const FlowNetwork& network) {
  double size = 0;
  for (const FlowNetwork::Arc& arc : network.arcs) {
    for (const double bound : {arc.lower, arc.upper})
      size += bound != std::floor(bound) ? std::abs(bound) : 0;
  }
  return size;
}

// Node k of the given network is k + 1 here, under a root that only artificial arcs touch.
class BoundedFlow {
 public:
  explicit BoundedFlow(const FlowNetwork& given)
      : given_(given),
        amounts_(amount_grid(given)),
        prices_(cost_grid(given)),
        surplus_(given.nodes + 1, 0) {
    const std::size_t room = given.arcs.size() + given.nodes;
    reserve_in_huge_pages(network_.arcs, room);
    reserve_in_huge_pages(network_.capacities, room);
    reserve_in_huge_pages(costs_, room);
    origins_.reserve(room);
    // Files list arcs by node, and a part of the search should see many nodes.
    const auto stride =
        static_cast<std::uint32_t>(std::clamp<std::size_t>(given.arcs.size() / given.nodes, 3, 64));
    for (std::uint32_t first = 0; first < stride; ++first) {
      for (std::uint32_t a = first; a < given.arcs.size(); a += stride) add(a);
    }
  }

  // With the status `unbounded`, nothing else is filled in.
  FlowSolution solve(const Limits& limits, int threads) {
    constexpr double kRounding = 1e-14;
    FlowSolution solution;
    for (bool may_forgive = true;; may_forgive = false) {
      SpanningTree tree = artificial_tree();
      PivotSearch search(network_, costs_, tree, threads, kFromNothing);
      const auto outcome = search.run(SpanningTree::kUnlimited, limits, UINT64_MAX);
      solution.pivots += search.pivots();
      if (outcome == PivotSearch::Outcome::unbounded)
        return {Status::unbounded, {}, {}, {}, solution.pivots};
      const Int128 shortage = artificial_flow(tree);
      if (outcome == PivotSearch::Outcome::stopped) {
        solution.status = limits.reached().value_or(Status::interrupted);
      } else if (shortage > 0 && may_forgive &&
                 amounts_.real(shortage) <= kRounding * size_of_fractions(given_)) {
        forgive(tree);
        continue;
      } else if (shortage > 0) {
        solution.status = Status::infeasible;
      }
      read_flows(tree, solution.flows);
      for (Network::Node node = 1; node <= given_.nodes; ++node) {
        const auto is_short = [&](Network::Node at) {
          return tree.potential(at) - tree.potential(Network::kRoot) > kArtificialCost / 2 ? 1.0
                                                                                           : 0.0;
        };
        solution.potentials.push_back(
            shortage == 0 ? prices_.real(tree.potential(node) - tree.potential(given_.nodes))
            : solution.status == Status::infeasible ? is_short(node) - is_short(given_.nodes)
                                                    : 0);
      }
      return solution;
    }
  }

 private:
  // An arc here raises the flow of a given one, or lowers it.
  struct Origin {
    std::uint32_t arc;
    bool raises;
  };

  void add(std::uint32_t a) {
    const FlowNetwork::Arc& arc = given_.arcs[a];
    const double base = base_of(arc);
    const Int128 start = amounts_.whole(base);
    surplus_[arc.tail + 1] -= start;
    surplus_[arc.head + 1] += start;
    for (const bool raises : {true, false}) {
      const double bound = raises ? arc.upper : arc.lower;
      if (bound == base) continue;
      const Int128 capacity = std::isinf(bound)
                                  ? SpanningTree::kUnlimited
                                  : (raises ? 1 : -1) * (amounts_.whole(bound) - start);
      if (capacity == 0) continue;
      const Network::Node tail = (raises ? arc.tail : arc.head) + 1,
                          head = (raises ? arc.head : arc.tail) + 1;
      add_arc(tail, head, capacity, prices_.whole(raises ? arc.cost : -arc.cost));
      Origin& origin = origins_.emplace_back();
      origin.arc = a;
      origin.raises = raises;
    }
  }

  void add_arc(Network::Node tail, Network::Node head, Int128 capacity, Int128 cost) {
    Network::Ends& ends = network_.arcs.emplace_back();
    ends.tail = tail;
    ends.head = head;
    network_.capacities.push_back(capacity);
    network_.turned.push_back(false);
    costs_.push_back(cost);
  }

  SpanningTree artificial_tree() {
    std::vector<SpanningTree::Link> links(surplus_.size());
    for (Network::Node node = 1; node < links.size(); ++node) {
      const bool gives = surplus_[node] >= 0;
      links[node] = {gives ? surplus_[node] : -surplus_[node],
                     static_cast<std::uint32_t>(costs_.size()), gives, false};
      add_arc(gives ? node : Network::kRoot, gives ? Network::kRoot : node,
              SpanningTree::kUnlimited, gives ? 0 : kArtificialCost);
    }
    std::vector<Network::Node> upward(given_.nodes);
    std::iota(upward.begin(), upward.end(), 1);
    SpanningTree tree(std::vector<Network::Node>(surplus_.size(), Network::kRoot), std::move(links),
                      upward);
    tree.compute_potentials([&](const SpanningTree::Link& link) { return costs_[link.arc]; });
    return tree;
  }

  Int128 artificial_flow(const SpanningTree& tree) const {
    Int128 flow = 0;
    for (Network::Node node = 1; node < tree.size(); ++node) {
      if (tree.link(node).arc >= origins_.size() && !tree.link(node).points_up)
        flow += tree.link(node).flow;
    }
    return flow;
  }

  // Makes the amounts those that the real arcs carry now, for another start.
  void forgive(const SpanningTree& tree) {
    for (Network::Node node = 1; node < tree.size(); ++node) {
      const SpanningTree::Link& link = tree.link(node);
      if (link.arc >= origins_.size()) surplus_[node] += link.points_up ? -link.flow : link.flow;
    }
    network_.arcs.resize(origins_.size());
    network_.capacities.resize(origins_.size());
    network_.turned.resize(origins_.size());
    costs_.resize(origins_.size());
    for (std::size_t arc = 0; arc < origins_.size(); ++arc) {
      if (!network_.is_turned(arc)) continue;
      network_.turn(arc);
      costs_[arc] = -costs_[arc];
    }
  }

  void read_flows(const SpanningTree& tree, std::vector<double>& flows) const {
    flows.reserve(given_.arcs.size());
    for (const FlowNetwork::Arc& arc : given_.arcs) flows.push_back(base_of(arc));
    for (std::size_t arc = 0; arc < origins_.size(); ++arc) {
      const FlowNetwork::Arc& own = given_.arcs[origins_[arc].arc];
      if (network_.is_turned(arc))
        flows[origins_[arc].arc] = origins_[arc].raises ? own.upper : own.lower;
    }
    for (Network::Node node = 1; node < tree.size(); ++node) {
      const SpanningTree::Link& link = tree.link(node);
      if (link.arc >= origins_.size() || link.flow == 0) continue;
      const Origin& origin = origins_[link.arc];
      const FlowNetwork::Arc& own = given_.arcs[origin.arc];
      const Int128 change = origin.raises != network_.is_turned(link.arc) ? link.flow : -link.flow;
      flows[origin.arc] = std::clamp(amounts_.real(amounts_.whole(flows[origin.arc]) + change),
                                     own.lower, own.upper);
    }
  }

  const FlowNetwork& given_;
  Grid amounts_, prices_;
  std::vector<Int128> surplus_, costs_;
  Network network_;
  std::vector<Origin> origins_;  // The artificial arcs come after these.
};

}  // namespace

FlowSolution min_cost_flow(const FlowNetwork& network, const Limits& limits, int threads) {
  FlowSolution first = BoundedFlow(network).solve(limits, threads);
  if (first.status != Status::unbounded) return first;

  // A flow at no cost shows whether there is one at all, and the best unit cycles are the ray.
  FlowNetwork costless = network, cycles = network;
  for (FlowNetwork::Arc& arc : costless.arcs) arc.cost = 0;
  for (FlowNetwork::Arc& arc : cycles.arcs) {
    arc.lower = std::isinf(arc.lower) ? -1 : 0;
    arc.upper = std::isinf(arc.upper) ? 1 : 0;
  }
  FlowSolution solution = BoundedFlow(costless).solve(limits, threads);
  solution.pivots += first.pivots;
  if (solution.status != Status::optimal) return solution;
  FlowSolution ray = BoundedFlow(cycles).solve(limits, threads);
  solution.pivots += ray.pivots;
  solution.status = ray.status == Status::optimal ? Status::unbounded : ray.status;
  if (solution.status == Status::unbounded) solution.ray = std::move(ray.flows);
  return solution;
}

}  // namespace bdd
