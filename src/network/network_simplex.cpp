#include "src/network/network_simplex.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"

namespace bdd {
namespace {

// The grid has 2^70 steps up to the most expensive cost in use, and clips costs at 2^20 times that.
// Paths of 2^31 arcs, with penalties on artificial arcs, then still fit in 127 bits.
constexpr int kGridBits = 70;
constexpr double kCeiling = 0x1p90;
constexpr double kLargestPenalty = 16 * kCeiling;
// The grid is made anew when the most expensive cost in use moves by more than this factor.
constexpr double kGridSlack = 0x1p10;

}  // namespace

NetworkSimplex::NetworkSimplex(Basis basis, double unmet_cost, double typical_cost, int threads,
                               const SimplexTuning& tuning)
    : tuning_(tuning),
      network_(std::move(basis.network)),
      tree_(std::move(basis.tree)),
      threads_(threads),
      unmet_cost_(unmet_cost),
      typical_cost_(typical_cost),
      artificial_penalty_(typical_cost * tuning_.first_penalty),
      search_(network_, grid_costs_, tree_, threads, tuning.search) {
  set_grid(std::max(typical_cost, max_cost_in_use()));
}

Int128 NetworkSimplex::to_grid(double cost) const {
  return round_down(std::min(cost / grid_step_, kCeiling));
}

double NetworkSimplex::price_of(Network::Node node) const {
  return static_cast<double>(tree_.potential(node) - tree_.potential(Network::kRoot)) * grid_step_;
}

double NetworkSimplex::true_cost(std::uint32_t arc) const {
  return network_.arcs[arc].tail == Network::kRoot && !network_.is_turned(arc)
             ? unmet_cost_
             : network_.costs[arc];
}

double NetworkSimplex::max_cost_in_use() const {
  std::vector<double> by_chunk(Chunk::count(tree_.size()));
  parallel_chunks(tree_.size(), threads_, [&](const Chunk& chunk) {
    double max_cost = 0;
    for (auto node = static_cast<Network::Node>(chunk.begin); node < chunk.end; ++node) {
      const SpanningTree::Link& link = tree_.link(node);
      if (link.flow > 0) max_cost = std::max(max_cost, true_cost(link.arc));
    }
    by_chunk[chunk.index] = max_cost;
  });
  for (std::uint32_t arc = 0; arc < network_.turned.size(); ++arc) {
    if (network_.turned[arc]) by_chunk[0] = std::max(by_chunk[0], true_cost(arc));
  }
  return *std::max_element(by_chunk.begin(), by_chunk.end());
}

auto NetworkSimplex::link_costs() const {
  const Int128 penalty = round_down(std::min(artificial_penalty_ / grid_step_, kLargestPenalty));
  return [this, penalty](const SpanningTree::Link& link) {
    return link.artificial ? penalty - grid_costs_[link.arc] : grid_costs_[link.arc];
  };
}

void NetworkSimplex::set_grid(double max_cost) {
  grid_made_for_ = max_cost;
  grid_step_ = std::ldexp(1.0, std::max(std::ilogb(max_cost) - kGridBits, -1074));
  reserve_in_huge_pages(grid_costs_, network_.arcs.capacity());
  grid_costs_.resize(network_.arcs.size());
  parallel_chunks(grid_costs_.size(), threads_, [&](const Chunk& chunk) {
    for (auto arc = static_cast<std::uint32_t>(chunk.begin); arc < chunk.end; ++arc) {
      grid_costs_[arc] = to_grid(true_cost(arc));
      if (network_.is_turned(arc)) grid_costs_[arc] = -grid_costs_[arc];
    }
  });
  tree_.compute_potentials(link_costs());
  search_.drop_watch_list();
}

void NetworkSimplex::set_unmet_cost(double cost) {
  unmet_cost_ = cost;
  set_grid(std::max(cost, grid_made_for_));
}

void NetworkSimplex::set_costs(const std::vector<std::uint32_t>& arcs, double cost) {
  for (const std::uint32_t arc : arcs) network_.costs[arc] = cost;
  set_grid(std::max(cost, grid_made_for_));
}

std::vector<Int128> NetworkSimplex::flows() const {
  std::vector<Int128> flows(arcs(), 0);
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    if (const SpanningTree::Link& link = tree_.link(node); !link.artificial)
      flows[link.arc] = link.flow;
  }
  for (std::size_t arc = 0; arc < network_.turned.size(); ++arc) {
    if (network_.turned[arc]) flows[arc] = network_.capacities[arc] - flows[arc];
  }
  return flows;
}

void NetworkSimplex::add_arc(Network::Ends ends, double cost, Int128 capacity) {
  if (!network_.capacities.empty()) {
    network_.capacities.push_back(capacity);
    network_.turned.push_back(false);
  }
  network_.arcs.push_back(ends);
  network_.costs.push_back(cost);
  grid_costs_.push_back(to_grid(true_cost(static_cast<std::uint32_t>(grid_costs_.size()))));
}

bool NetworkSimplex::add_if_improving(Network::Ends ends, double cost, Int128 capacity) {
  if (to_grid(cost) + tree_.potential(ends.tail) >= tree_.potential(ends.head)) return false;
  add_arc(ends, cost, capacity);
  return true;
}

Network::Node NetworkSimplex::add_sink(Network::Node tail, double cost, Int128 flow) {
  const auto arc = static_cast<std::uint32_t>(grid_costs_.size());
  add_arc({tail, static_cast<Network::Node>(tree_.size())}, cost);
  return tree_.add_leaf(tail, {flow, arc, false, false}, grid_costs_[arc]);
}

bool NetworkSimplex::optimise(const Limits& limits, std::uint64_t most_pivots) {
  while (true) {
    const Int128 near = to_grid(tuning_.watched_part * typical_cost_);
    if (search_.run(near, limits, most_pivots) == PivotSearch::Outcome::stopped) return false;
    if (tree_.artificial_arcs() > 0) {
      artificial_penalty_ *= tuning_.penalty_growth;
      tree_.compute_slot_potentials(link_costs());
      continue;
    }
    const double max_cost = max_cost_in_use();
    const bool too_coarse = max_cost > 0 && max_cost * kGridSlack < grid_made_for_;
    if (!too_coarse && max_cost <= grid_made_for_ * kGridSlack) return true;
    set_grid(max_cost);
  }
}

}  // namespace bdd
