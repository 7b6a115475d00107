#pragma once

#include <cstdint>
#include <vector>

#include "src/network/pivot_search.hpp"
#include "src/network/plan.hpp"
#include "src/network/tuning.hpp"

namespace bdd {

// The primal network simplex on a working set that may grow. Flows and costs are 128-bit integers,
// so it needs no tolerance.
class NetworkSimplex {
 public:
  NetworkSimplex(Basis basis, double unmet_cost, double typical_cost, int threads,
                 const SimplexTuning& tuning = {});
  NetworkSimplex(const NetworkSimplex&) = delete;
  NetworkSimplex& operator=(const NetworkSimplex&) = delete;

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
  std::size_t artificial_arcs() const { return tree_.artificial_arcs(); }
  std::uint64_t pivots() const { return search_.pivots(); }

 private:
  Int128 to_grid(double cost) const;
  double price_of(Network::Node node) const;
  double true_cost(std::uint32_t arc) const;
  double max_cost_in_use() const;
  void set_grid(double max_cost);
  void refresh_potentials();

  SimplexTuning tuning_;
  Network network_;
  SpanningTree tree_;
  int threads_;
  double unmet_cost_, typical_cost_;
  double grid_made_for_ = 0;
  double grid_step_ = 0;
  std::vector<Int128> grid_costs_;
  double artificial_penalty_;
  PivotSearch search_;
};

}  // namespace bdd
