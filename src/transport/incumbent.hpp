#pragma once

#include <optional>
#include <vector>

#include "bdd/result.hpp"
#include "kernels/transport/shard.hpp"
#include "src/network/max_flow.hpp"
#include "src/network/plan.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// The best plan and the best prices met so far.
class Incumbent {
 public:
  explicit Incumbent(const PreparedProblem& prepared);

  // `flows` must respect every demand and capacity.
  void consider_plan(std::vector<ExactFlow> flows);
  // These two make a plan from flows that need not.
  void repair(const std::vector<WorkingArc>& arcs, const Limits& limits);
  void repair(const std::vector<ExactFlow>& flows, const Limits& limits);
  // Where demand may go unmet, this one spares the search for longer paths.
  void repair_roughly(const std::vector<WorkingArc>& arcs);
  // For when the flows are lost: sites take their cheapest candidates at the best prices.
  void repair_from_prices(const Limits& limits);

  // The bound for the problem, from one that was found with demand unmet at `unmet_cost`.
  double bound_from(double penalised_bound, double unmet_cost) const;
  void consider_prices(std::vector<double> prices, double unmet_cost, double bound);
  // The same for prices whose bound is not yet known.
  void consider_prices(std::vector<double> prices, double unmet_cost);
  // Takes both, whatever rounding says about earlier ones.
  void set_optimum(std::vector<ExactFlow> flows, std::vector<double> prices, double unmet_cost);

  std::optional<double> objective() const { return objective_; }
  const std::vector<ExactFlow>& flows() const { return flows_; }
  WarmStart state() const;
  const std::vector<double>& prices() const { return prices_; }
  double bound() const { return bound_; }

  // Fills in the plan, the prices, the objective, the bound and the gap, all computed afresh on
  // the original model. Returns whether they prove the plan optimal.
  bool certify(TransportResult& result) const;

 private:
  MaxFlow trim_and_fill(const std::vector<ExactFlow>& flows);
  void price_sites(TransportResult& result) const;
  void price_closed_suppliers(TransportResult& result) const;

  const PreparedProblem& prepared_;
  std::vector<ExactFlow> flows_;
  std::optional<double> objective_;  // Empty while no plan serves enough.
  std::vector<double> prices_;
  double unmet_price_ = 0;
  double bound_ = 0;
};

}  // namespace bdd::transport
