#pragma once

#include "src/network/network_simplex.hpp"
#include "src/network/plan.hpp"
#include "src/transport/finish/crossover.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// A basis of the whole problem: the network simplex on the working set, and the resting sites
// beside it. Sites with demand are numbered by row.
class WorkingBasis {
 public:
  WorkingBasis(const PreparedProblem& prepared, const Iterate& start, double unmet_cost);

  NetworkSimplex& simplex() { return simplex_; }
  std::size_t rows() const { return map_.rows.size(); }
  std::uint32_t site(std::size_t row) const { return map_.rows[row].site; }

  double unmet_cost() const { return simplex_.unmet_cost(); }
  void set_unmet_cost(double cost) { simplex_.set_unmet_cost(cost); }

  // Infinite for a supplier with no capacity.
  std::vector<double> supplier_prices() const;
  // What the site pays now. That may exceed the cost of unmet demand only while it rests.
  double site_price(std::size_t row, const std::vector<double>& supplier_prices) const;

  // Gives a resting site its node, and its arc for unmet demand.
  void wake(std::size_t row);
  bool rests(std::size_t row) const { return map_.rows[row].rests; }
  // Wakes the site, and adds the arc if it would lower the cost.
  bool add_if_improving(std::size_t row, std::uint32_t supplier, double cost);

  // Feasible once the simplex has reached an optimum.
  std::vector<ExactFlow> flows() const;
  Int128 unmet() const;

 private:
  const ExactAmounts& amounts_;
  NodeMap map_;
  NetworkSimplex simplex_;
};

}  // namespace bdd::transport
