#include "src/generate/make_feasible.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/sum.hpp"
#include "src/network/max_flow.hpp"

namespace bdd {
namespace {

// Whatever the radius.
std::vector<Candidate> nearest_suppliers(const TransportProblem& problem) {
  const auto all_pairs = place_arcs(problem, std::nullopt);
  const cpu::Pricer pricer = all_pairs->pricer(*cpu::find_simd_kernels("auto"),
                                               std::vector<double>(problem.supply.size(), 0));
  std::vector<Candidate> nearest(problem.demand.size());
  for (std::uint32_t site = 0; site < nearest.size(); ++site) {
    pricer.cheapest(site, kInfinity, 1, &nearest[site]);
  }
  return nearest;
}

// A site with no supplier in reach moves straight towards the nearest until it has.
void move_into_reach(TransportProblem& problem, Random& random) {
  const double radius = problem.radius.value_or(kInfinity);
  for (bool moved = true; moved;) {
    moved = false;
    const std::vector<Candidate> nearest = nearest_suppliers(problem);
    for (std::size_t site = 0; site < nearest.size(); ++site) {
      if (nearest[site].cost <= radius) continue;
      const Place& to = problem.supply.places[nearest[site].supplier];
      Place& place = problem.demand.places[site];
      const double part = random.between(0.5, 0.9) * radius / nearest[site].cost;
      const Place next = rounded({to.x + part * (place.x - to.x), to.y + part * (place.y - to.y)});
      place = next.x == place.x && next.y == place.y ? to : next;
      moved = true;
    }
  }
}

// Each short site's nearest supplier gets what is missing, out of the capacity that is idle.
void shift_capacity(TransportProblem& problem) {
  const ExactAmounts amounts(problem);
  const auto arcs = arcs_of(problem);
  MaxFlow flow(*arcs, amounts);
  flow.run(Limits());
  if (flow.unmet() == 0) return;
  const Plan plan = make_plan(flow.flows(), amounts);
  std::vector<double>& capacity = problem.supply.amounts;
  std::vector<double> idle = capacity;
  for (const Flow& used : plan.flows) idle[used.supplier] -= used.amount;
  const std::vector<double> taken = apportion(sum_of(plan.unmet), idle);
  for (std::size_t j = 0; j < capacity.size(); ++j) capacity[j] -= taken[j];
  const std::vector<Candidate> nearest = nearest_suppliers(problem);
  for (std::size_t site = 0; site < nearest.size(); ++site) {
    capacity[nearest[site].supplier] += plan.unmet[site];
  }
}

}  // namespace

Place rounded(const Place& place) {
  return {std::nearbyint(place.x * 1e6) / 1e6, std::nearbyint(place.y * 1e6) / 1e6};
}

std::vector<double> apportion(double total, const std::vector<double>& weights) {
  const double weight = sum_of(weights);
  std::vector<double> parts(weights.size()), remainders(weights.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const double exact =
        weight > 0 ? total * weights[k] / weight : total / static_cast<double>(weights.size());
    parts[k] = std::floor(exact);
    remainders[k] = exact - parts[k];
  }
  std::vector<std::size_t> order(parts.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t a, std::size_t b) { return remainders[a] > remainders[b]; });
  const double left = total - sum_of(parts);
  for (std::size_t k = 0; k < order.size() && static_cast<double>(k) < left; ++k) ++parts[order[k]];
  return parts;
}

void make_feasible(TransportProblem& problem, Random& random) {
  move_into_reach(problem, random);
  shift_capacity(problem);
}

}  // namespace bdd
