#pragma once

#include "src/network/network_simplex.hpp"
#include "src/network/plan.hpp"
#include "src/planning/ruled_network.hpp"

namespace bdd::planning {

// A basis of the whole network: the simplex on a working set, and the resting sites beside it.
class RuledBasis {
 public:
  RuledBasis(const RuledProblem& ruled, const WarmStart& start, const NetworkCosts& costs);

  // Reaches the working set's optimum, unless a limit stops it first.
  bool optimise(const Limits& limits) { return simplex_.optimise(limits, UINT64_MAX); }
  // Prices all arcs, and adds those that would enter. Returns their number.
  std::size_t add_improving_arcs();
  std::uint64_t pivots() const { return simplex_.pivots(); }

  const NetworkCosts& costs() const { return costs_; }
  void set_fine(double fine) { simplex_.set_costs(map_.fined_arcs, costs_.fine = fine); }
  void set_unmet_cost(double cost) { simplex_.set_unmet_cost(costs_.unmet = cost); }

  Prices prices() const;
  double budget_price() const { return simplex_.price_of(map_.budget); }
  // What a site with demand pays now.
  double site_price(std::uint32_t site, const Prices& prices) const;

  struct Totals {
    Int128 unmet = 0, fined = 0;
  };
  Totals totals() const;
  std::vector<ExactFlow> flows() const;

 private:
  void wake(std::uint32_t site);
  bool offer(std::uint32_t site, const Candidate& candidate);

  const RuledProblem& ruled_;
  NetworkCosts costs_;
  NetworkMap map_;
  NetworkSimplex simplex_;
  std::vector<int> max_counts_;  // By site.
};

}  // namespace bdd::planning
