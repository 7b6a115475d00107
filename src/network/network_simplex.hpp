#pragma once

#include <cstdint>
#include <vector>

#include "src/network/pivot_search.hpp"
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

  // The cost of every arc out of the root.
  double unmet_cost() const { return unmet_cost_; }
  void set_unmet_cost(double cost);
  void set_costs(const std::vector<std::uint32_t>& arcs, double cost);
  std::size_t arcs() const { return grid_costs_.size(); }
  // A capacity counts only in a network that began with capacities.
  void add_arc(Network::Ends ends, double cost, Int128 capacity = SpanningTree::kUnlimited);
  // Adds the arc if it would lower the cost. After `optimise`, no arc already there would.
  bool add_if_improving(Network::Ends ends, double cost,
                        Int128 capacity = SpanningTree::kUnlimited);
  // A new node that takes `flow` from `tail`, whose surplus had been lowered by as much.
  Network::Node add_sink(Network::Node tail, double cost, Int128 flow);

  double price_of(Network::Node node) const;
  // Calls visit(ends, cost, flow) for each arc with flow. Feasible after a full `optimise`.
  template <class Visit>
  void for_each_flow(const Visit& visit) const {
    for (Network::Node node = 1; node < tree_.size(); ++node) {
      const SpanningTree::Link& link = tree_.link(node);
      if (link.flow > 0 && !link.artificial)
        visit(network_.arcs[link.arc], network_.costs[link.arc], link.flow);
    }
  }
  // By arc, as it was added. This one holds with capacities too.
  std::vector<Int128> flows() const;
  std::size_t artificial_arcs() const { return tree_.artificial_arcs(); }
  std::uint64_t pivots() const { return search_.pivots(); }

 private:
  Int128 to_grid(double cost) const;
  double true_cost(std::uint32_t arc) const;
  double max_cost_in_use() const;
  void set_grid(double max_cost);
  auto link_costs() const;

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
