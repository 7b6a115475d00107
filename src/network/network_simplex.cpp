#include "src/network/network_simplex.hpp"

#include <algorithm>
#include <cmath>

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

// Much faster than the compiler's own conversion. `value` is in [0, 2^126).
Int128 truncate(double value) {
  const auto high = static_cast<std::int64_t>(value * 0x1p-63);
  const auto low = static_cast<std::int64_t>(value - static_cast<double>(high) * 0x1p63);
  return (Int128{high} << 63) + low;
}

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
      search_(network_, grid_costs_, tree_, threads, tuning.max_sweeps) {
  set_grid(std::max(typical_cost, max_cost_in_use()));
}

Int128 NetworkSimplex::to_grid(double cost) const {
  return truncate(std::min(cost / grid_step_, kCeiling));
}

double NetworkSimplex::price_of(Network::Node node) const {
  return static_cast<double>(tree_.potentials()[node]) * grid_step_;
}

double NetworkSimplex::true_cost(std::uint32_t arc) const {
  return network_.arcs[arc].tail == Network::kRoot ? unmet_cost_ : network_.costs[arc];
}

double NetworkSimplex::max_cost_in_use() const {
  double max_cost = 0;
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    if (tree_.link(node).flow > 0) max_cost = std::max(max_cost, true_cost(tree_.link(node).arc));
  }
  return max_cost;
}

void NetworkSimplex::set_grid(double max_cost) {
  grid_made_for_ = max_cost;
  grid_step_ = std::ldexp(1.0, std::max(std::ilogb(max_cost) - kGridBits, -1074));
  grid_costs_.reserve(network_.arcs.capacity());
  grid_costs_.resize(network_.arcs.size());
  parallel_chunks(grid_costs_.size(), threads_, [&](const Chunk& chunk) {
    for (auto arc = static_cast<std::uint32_t>(chunk.begin); arc < chunk.end; ++arc) {
      grid_costs_[arc] = to_grid(true_cost(arc));
    }
  });
  tree_.moved().add_all();
  refresh_potentials();
}

void NetworkSimplex::set_unmet_cost(double cost) {
  unmet_cost_ = cost;
  set_grid(std::max(cost, grid_made_for_));
}

void NetworkSimplex::refresh_potentials() {
  const Int128 penalty = truncate(std::min(artificial_penalty_ / grid_step_, kLargestPenalty));
  tree_.compute_potentials([&](const SpanningTree::Link& link) {
    return link.artificial ? penalty - grid_costs_[link.arc] : grid_costs_[link.arc];
  });
}

bool NetworkSimplex::add_if_improving(std::uint32_t site, std::uint32_t supplier, double cost) {
  const Network::Ends ends{network_.node_of_supplier[supplier], network_.node_of_site[site]};
  const Int128 grid_cost = to_grid(cost);
  if (grid_cost + tree_.potentials()[ends.tail] >= tree_.potentials()[ends.head]) return false;
  network_.arcs.push_back(ends);
  network_.costs.push_back(cost);
  grid_costs_.push_back(grid_cost);
  tree_.moved().add(ends.head);
  return true;
}

bool NetworkSimplex::optimise(const Limits& limits, std::uint64_t most_pivots) {
  while (true) {
    const Int128 near =
        to_grid(std::min(2 * artificial_penalty_, tuning_.watched_part * typical_cost_));
    if (search_.run(near, limits, most_pivots) == PivotSearch::Outcome::stopped) return false;
    if (tree_.artificial_arcs() > 0) {
      artificial_penalty_ *= tuning_.penalty_growth;
      refresh_potentials();
      continue;
    }
    const double max_cost = max_cost_in_use();
    const bool too_coarse = max_cost > 0 && max_cost * kGridSlack < grid_made_for_;
    if (!too_coarse && max_cost <= grid_made_for_ * kGridSlack) return true;
    set_grid(max_cost);
  }
}

std::vector<ExactFlow> NetworkSimplex::flows() const {
  std::vector<ExactFlow> flows;
  flows.reserve(tree_.size());
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    const SpanningTree::Link& link = tree_.link(node);
    const auto [tail, head] = network_.arcs[link.arc];
    if (link.flow == 0 || link.artificial || tail == Network::kRoot || head == Network::kRoot)
      continue;
    flows.push_back(
        {network_.origin[head], network_.origin[tail], network_.costs[link.arc], link.flow});
  }
  return flows;
}

Int128 NetworkSimplex::unmet() const {
  Int128 total = 0;
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    const SpanningTree::Link& link = tree_.link(node);
    if (tree_.parent(node) == Network::kRoot && !link.points_up) total += link.flow;
  }
  return total;
}

}  // namespace bdd
