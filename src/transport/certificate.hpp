// The float64 checks on the original model that stand behind every status and gap.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bdd/result.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/faults.hpp"
#include "src/decompose/gap.hpp"

namespace bdd::transport {

struct PlanTotals {
  double travel_cost = 0;
  double unmet = 0;
  std::vector<double> used;  // By supplier.
};

// Checks that each flow is on an arc at that arc's cost, and each row one by one. `added` is
// empty, or raises the capacities.
PlanTotals check_plan(const TransportProblem& problem, const ArcSource& arcs,
                      const std::vector<Flow>& flows, const std::vector<double>& unmet_by_site,
                      Faults& faults, const std::vector<double>& added = {});

// The cost that the result's terms put on a unit of unmet demand in the bound.
double unmet_price_of(const TransportResult& result);

// The objective under the result's terms.
double objective_of(const TransportResult& result, const PlanTotals& totals);

struct Bound {
  double value = 0;
  double rounding = 0;  // How far float64 prices can keep the value from the optimum.
};

// Valid if no supplier price is negative and each demand price is that site's cheapest candidate.
Bound bound_of(const TransportProblem& problem, const TransportResult& result);

bool closes_gap(double objective, const Bound& bound, double gap = kTolerance);

// Splits sites into groups that reach no supplier in common, and keeps those that are short.
Shortage measure_shortage(const TransportProblem& problem, const ArcSource& arcs,
                          const std::vector<std::uint32_t>& sites);

}  // namespace bdd::transport
