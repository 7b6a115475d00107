#include "src/solve/network_simplex.hpp"

#include <algorithm>
#include <cmath>

namespace bdd {
namespace {

// The grid has 2^70 steps up to the dearest cost in use, and clips costs at 2^20 times that.
// Paths of 2^31 arcs, with reversal penalties, then still fit in 127 bits.
constexpr int kGridBits = 70;
constexpr double kCeiling = 0x1p90;
constexpr double kLargestPenalty = 16 * kCeiling;
// The grid is made anew when the dearest cost in use moves by more than this factor.
constexpr double kGridSlack = 0x1p10;

// On a reversed link, as a part of the typical cost.
constexpr double kFirstPenalty = 1e-4;
constexpr double kPenaltyGrowth = 4;
constexpr int kMostShortSweeps = 30;

// Much faster than the compiler's own conversion. `value` is in [0, 2^126).
Int128 truncate(double value) {
  const auto high = static_cast<std::int64_t>(value * 0x1p-63);
  const auto low = static_cast<std::int64_t>(value - static_cast<double>(high) * 0x1p63);
  return (Int128{high} << 63) + low;
}

}  // namespace

NetworkSimplex::NetworkSimplex(Basis basis, double unmet_cost, double typical_cost)
    : network_(std::move(basis.network)),
      tree_(std::move(basis.tree)),
      unmet_cost_(unmet_cost),
      reversal_penalty_(typical_cost * kFirstPenalty) {
  set_grid(std::max(typical_cost, dearest_in_use()));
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

double NetworkSimplex::dearest_in_use() const {
  double dearest = 0;
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    if (tree_.link(node).flow > 0) dearest = std::max(dearest, true_cost(tree_.link(node).arc));
  }
  return dearest;
}

void NetworkSimplex::set_grid(double dearest) {
  grid_made_for_ = dearest;
  grid_step_ = std::ldexp(1.0, std::max(std::ilogb(dearest) - kGridBits, -1074));
  grid_costs_.reserve(network_.arcs.capacity());
  grid_costs_.resize(network_.arcs.size());
  for (std::uint32_t arc = 0; arc < grid_costs_.size(); ++arc) {
    grid_costs_[arc] = to_grid(true_cost(arc));
  }
  refresh_potentials();
}

void NetworkSimplex::set_unmet_cost(double cost) {
  unmet_cost_ = cost;
  set_grid(std::max(cost, grid_made_for_));
}

void NetworkSimplex::refresh_potentials() {
  const Int128 penalty = truncate(std::min(reversal_penalty_ / grid_step_, kLargestPenalty));
  tree_.compute_potentials([&](const SpanningTree::Link& link) {
    return link.reversed ? penalty - grid_costs_[link.arc] : grid_costs_[link.arc];
  });
}

Int128 NetworkSimplex::reduced_cost(std::uint32_t arc) const {
  const Int128* potential = tree_.potentials();
  return grid_costs_[arc] + potential[network_.arcs[arc].tail] - potential[network_.arcs[arc].head];
}

bool NetworkSimplex::add_if_improving(std::uint32_t site, std::uint32_t supplier, double cost) {
  const Network::Ends ends{network_.node_of_supplier[supplier], network_.node_of_site[site]};
  const Int128 grid_cost = to_grid(cost);
  if (grid_cost + tree_.potentials()[ends.tail] >= tree_.potentials()[ends.head]) return false;
  network_.arcs.push_back(ends);
  network_.costs.push_back(cost);
  grid_costs_.push_back(grid_cost);
  return true;
}

bool NetworkSimplex::optimise(const Limits& limits, std::uint64_t most_pivots) {
  most_pivots_ = most_pivots;
  while (true) {
    const Outcome outcome = pivot_to_optimum(limits);
    if (outcome == Outcome::stopped) return false;
    if (tree_.reversed_links() > 0) {
      // A penalty that starts small and grows disturbs the prices far less than a big M.
      reversal_penalty_ *= kPenaltyGrowth;
      refresh_potentials();
      continue;
    }
    const double dearest = dearest_in_use();
    const bool too_coarse = dearest > 0 && dearest * kGridSlack < grid_made_for_;
    if (!too_coarse && dearest <= grid_made_for_ * kGridSlack) return true;
    set_grid(dearest);
  }
}

// Near the optimum few arcs can enter, and they are among those whose reduced cost is already
// small. So each sweep over the working set is followed by many over a short watch list.
NetworkSimplex::Outcome NetworkSimplex::pivot_to_optimum(const Limits& limits) {
  const Int128 near = to_grid(2 * reversal_penalty_);
  while (true) {
    watched_.resize(network_.arcs.size());
    std::size_t count = 0;
    for (std::uint32_t arc = 0; arc < watched_.size(); ++arc) {
      const Int128 cost = reduced_cost(arc);
      watched_[count] = arc;
      count += static_cast<std::size_t>(cost < near) & static_cast<std::size_t>(cost != 0);
    }
    watched_.resize(count);
    const std::uint64_t pivots_before = pivots_;
    // In a long search the prices move far, and the list no longer holds the best arcs.
    for (int sweep = 0; sweep < kMostShortSweeps && find_candidates(); ++sweep) {
      if (const Outcome outcome = enter_candidates(limits); outcome != Outcome::optimal) {
        return outcome;
      }
    }
    if (pivots_ == pivots_before) return Outcome::optimal;
  }
}

bool NetworkSimplex::find_candidates() {
  candidates_.clear();
  for (const std::uint32_t arc : watched_) {
    if (const Int128 cost = reduced_cost(arc); cost < 0) candidates_.push_back({cost, arc});
  }
  std::sort(candidates_.begin(), candidates_.end(),
            [](const Candidate& a, const Candidate& b) { return a.reduced_cost < b.reduced_cost; });
  return !candidates_.empty();
}

NetworkSimplex::Outcome NetworkSimplex::enter_candidates(const Limits& limits) {
  constexpr std::uint64_t kPivotsBetweenChecks = 64;
  for (const Candidate& candidate : candidates_) {
    const Int128 cost = reduced_cost(candidate.arc);
    if (cost >= 0) continue;
    const Network::Ends& ends = network_.arcs[candidate.arc];
    const auto leaving = tree_.pivot(candidate.arc, ends.tail, ends.head, cost);
    if (!leaving) return Outcome::unbounded;
    watched_.push_back(*leaving);
    if (++pivots_ % kPivotsBetweenChecks == 0 && (pivots_ > most_pivots_ || limits.reached()))
      return Outcome::stopped;
  }
  return Outcome::optimal;
}

std::vector<ExactFlow> NetworkSimplex::flows() const {
  std::vector<ExactFlow> flows;
  flows.reserve(tree_.size());
  for (Network::Node node = 1; node < tree_.size(); ++node) {
    const SpanningTree::Link& link = tree_.link(node);
    const auto [tail, head] = network_.arcs[link.arc];
    if (link.flow == 0 || link.reversed || tail == Network::kRoot || head == Network::kRoot)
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
