#pragma once

#include "bdd/result.hpp"
#include "src/planning/ruled_basis.hpp"

namespace bdd::planning {

// Keeps the best plan and the best prices in a result, each checked on the original model.
class BestSoFar {
 public:
  // The result has its terms for unmet demand.
  BestSoFar(const RuledProblem& ruled, TransportResult& result) : ruled_(ruled), result_(result) {}

  // The flows are first cut down to every upper limit. `least_unmet` is what may go unmet for free.
  void consider_plan(std::vector<ExactFlow> flows, Int128 least_unmet);
  // Follows a plan.
  void consider_prices(Prices prices, double budget_price, double unmet_price);
  // So that the next plan and prices are taken, whatever rounding says about earlier ones.
  void forget() { result_.objective = result_.bound = std::nullopt; }
  // Sets the gap, and returns whether the plan is proved optimal.
  bool conclude();

 private:
  const RuledProblem& ruled_;
  TransportResult& result_;
  double rounding_ = 0;
};

}  // namespace bdd::planning
