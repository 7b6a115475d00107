// A transportation problem in LEMON's terms, for the benchmark and the tests.
#pragma once

#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd::peer {

// LEMON needs whole numbers, so amounts and costs are multiplied by these and rounded.
struct Scales {
  double amount = 1;
  double cost = 1e9;
};

// Nodes are the demand sites, the suppliers, and one more that takes the suppliers' slack and
// covers unmet demand. Flow runs from demand to supply.
class LemonNetwork {
 public:
  LemonNetwork(const TransportProblem& problem, const CostTable& table, Scales scales)
      : table_(table), unmet_cost_(problem.unmet_cost), scales_(scales) {
    const int sites = static_cast<int>(problem.demand.size());
    const int spare = sites + static_cast<int>(problem.supply.size());
    build_graph(sites, spare);
    Graph::ArcMap<std::int64_t> costs(graph_, 0);
    for_each_arc(
        [&](int arc, double cost) { costs[Graph::arc(arc)] = std::llround(cost * scales.cost); });
    Graph::NodeMap<std::int64_t> supplies(graph_, 0);
    for (int node = 0; node < spare; ++node) {
      const std::int64_t supply =
          std::llround(scales.amount * (node < sites ? problem.demand.amounts[node]
                                                     : -problem.supply.amounts[node - sites]));
      supplies[Graph::node(node)] = supply;
      supplies[Graph::node(spare)] -= supply;
    }
    simplex_.emplace(graph_).costMap(costs).supplyMap(supplies);
  }

  // Returns whether the problem is feasible.
  bool run() { return simplex_->run() == Simplex::OPTIMAL; }

  // With the costs as given, not as rounded.
  double objective() const {
    long double total = 0;
    for_each_arc([&](int arc, double cost) {
      total += static_cast<long double>(simplex_->flow(Graph::arc(arc))) * cost;
    });
    return static_cast<double>(total / scales_.amount);
  }

 private:
  using Graph = lemon::StaticDigraph;
  using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t>;

  void build_graph(int sites, int spare) {
    std::vector<std::pair<int, int>> arcs;
    arcs.reserve(table_.arcs() + spare);
    for (int site = 0; site < sites; ++site) {
      for (auto arc = table_.row_starts()[site]; arc < table_.row_starts()[site + 1]; ++arc) {
        arcs.emplace_back(site, sites + static_cast<int>(table_.suppliers()[arc]));
      }
      if (unmet_cost_) arcs.emplace_back(site, spare);
    }
    for (int supplier = sites; supplier < spare; ++supplier) arcs.emplace_back(spare, supplier);
    graph_.build(spare + 1, arcs.begin(), arcs.end());
  }

  template <class Visit>
  void for_each_arc(const Visit& visit) const {
    int number = 0;
    for (std::size_t site = 0; site < table_.demand_sites(); ++site) {
      for (auto arc = table_.row_starts()[site]; arc < table_.row_starts()[site + 1]; ++arc) {
        visit(number++, table_.costs()[arc]);
      }
      if (unmet_cost_) visit(number++, *unmet_cost_);
    }
  }

  CostTable table_;
  std::optional<double> unmet_cost_;
  Scales scales_;
  Graph graph_;
  std::optional<Simplex> simplex_;
};

}  // namespace bdd::peer
