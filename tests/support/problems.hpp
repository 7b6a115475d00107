#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bdd/bdd.hpp"

namespace bdd::test {

TransportProblem table_problem(std::vector<double> demand, std::vector<double> capacity,
                               std::vector<Arc> arcs);

// Three towns and two clinics. The optimum is 120, with a price of 1 at the first clinic.
TransportProblem towns();

TransportProblem georgia(std::uint64_t demand_sites, std::uint64_t supply_sites,
                         double ratio = 1.2);

// The flows and prices after a few rounds.
WarmStart state_after(const TransportProblem& problem, std::uint64_t rounds);

// All pairs within the radius, by the haversine formula or Pythagoras, with no spatial index.
CostTable brute_force_arcs(const TransportProblem& problem);

// A small problem with awkward features, and what LEMON multiplies by to make its numbers whole.
struct Drawn {
  TransportProblem problem;
  double amount_scale = 1;
  double cost_scale = 1;
};

Drawn draw_problem(std::uint64_t seed, std::uint64_t most_sites);

// Two squares of side 100, `shift` apart along each axis, with `ratio` of capacity to demand.
Drawn clouds(std::size_t sites, std::size_t suppliers, double shift, double ratio,
             std::uint64_t seed);

struct Answer {
  double least_unmet;
  std::optional<double> objective;  // Empty if infeasible.
};

Answer lemon_answer(const Drawn& drawn, bool serve_max);

// Expects the status and objective that LEMON gives, and a result that `verify` accepts.
void expect_agreement(const Drawn& drawn, const SolveOptions& options);
void expect_lemons_answer(const Drawn& drawn, const TransportResult& result);

}  // namespace bdd::test
