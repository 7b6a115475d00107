#pragma once

#include <cstdint>
#include <vector>

#include "src/solve/crossover.hpp"
#include "src/solve/limits.hpp"
#include "src/solve/plan.hpp"

namespace bdd {

// The primal network simplex on a working set that may grow. Flows and costs are 128-bit integers,
// so it needs no tolerance.
class NetworkSimplex {
 public:
  NetworkSimplex(Basis basis, double unmet_cost, double typical_cost, int threads);

  // Reaches the working set's optimum, unless a limit stops it first.
  bool optimise(const Limits& limits, std::uint64_t most_pivots);

  void set_unmet_cost(double cost);
  // Adds the arc if it would lower the cost. After `optimise`, no arc already there would.
  bool add_if_improving(std::uint32_t site, std::uint32_t supplier, double cost);

  // Both are meaningless for a site with no demand or a supplier with no capacity.
  double site_price(std::uint32_t site) const { return price_of(network_.node_of_site[site]); }
  double supplier_price(std::uint32_t supplier) const {
    return price_of(network_.node_of_supplier[supplier]);
  }
  // Feasible after a full `optimise`.
  std::vector<ExactFlow> flows() const;
  Int128 unmet() const;
  std::uint64_t pivots() const { return pivots_; }

 private:
  enum class Outcome { optimal, unbounded, stopped };

  // An arc with all that its reduced cost needs, so that a sweep reads memory in order.
  struct Watched {
    Int128 cost;
    Network::Ends ends;
    std::uint32_t arc;
  };

  Int128 to_grid(double cost) const;
  double price_of(Network::Node node) const;
  double true_cost(std::uint32_t arc) const;
  double dearest_in_use() const;
  void set_grid(double dearest);
  void refresh_potentials();
  Watched watch(std::uint32_t arc) const { return {grid_costs_[arc], network_.arcs[arc], arc}; }
  Int128 reduced_cost(const Watched& arc) const;
  Outcome pivot_to_optimum(const Limits& limits);
  void renew_watch_list();
  void find_candidates(std::size_t begin, std::size_t end);
  Outcome enter_candidates(const Limits& limits);

  Network network_;
  SpanningTree tree_;
  int threads_;
  double unmet_cost_, typical_cost_;
  double grid_made_for_ = 0;
  double grid_step_ = 0;
  std::vector<Int128> grid_costs_;
  double reversal_penalty_;
  std::vector<Watched> watched_;
  std::vector<std::vector<std::uint32_t>> parts_;  // Of the next list, as threads find them.
  std::vector<std::uint64_t> candidates_;  // A rank in the high half, and a place in `watched_`.
  std::uint64_t pivots_ = 0, most_pivots_ = 0;
};

}  // namespace bdd
