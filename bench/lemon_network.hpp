// A transportation problem in LEMON's terms, for the benchmark and the tests.
#pragma once

#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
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

// Which is faster depends on the instance, by a factor of up to three.
enum class Form {
  balanced,    // Slack on arcs of its own, and LEMON's mixing of the arcs.
  inequality,  // Capacities as inequalities, and the arcs in their order.
};

// Nodes are the demand sites, the suppliers, and one more that takes the suppliers' slack and
// covers unmet demand. Flow runs from demand to supply.
class LemonNetwork {
 public:
  LemonNetwork(const TransportProblem& problem, const CostTable& table, Scales scales,
               Form form = Form::balanced)
      : table_(table), unmet_cost_(problem.unmet_cost), scales_(scales), form_(form) {
    const int sites = static_cast<int>(problem.demand.size());
    const int spare = sites + static_cast<int>(problem.supply.size());
    build_graph(sites, spare);
    Graph::ArcMap<std::int64_t> costs(graph_, 0);
    int number = 0;
    for_each_arc([&](int, int, double cost) {
      costs[Graph::arc(number++)] = std::llround(cost * scales.cost);
    });
    Graph::NodeMap<std::int64_t> supplies(graph_, 0);
    for (int node = 0; node < spare; ++node) {
      const std::int64_t supply =
          std::llround(scales.amount * (node < sites ? problem.demand.amounts[node]
                                                     : -problem.supply.amounts[node - sites]));
      supplies[Graph::node(node)] = supply;
      if (node < sites || form == Form::balanced) supplies[Graph::node(spare)] -= supply;
    }
    simplex_.emplace(graph_, form == Form::balanced).costMap(costs).supplyMap(supplies);
  }

  // Returns whether the problem is feasible.
  bool run() { return simplex_->run() == Simplex::OPTIMAL; }

  // With the costs as given, not as rounded.
  double objective() const {
    long double total = 0;
    int number = 0;
    for_each_arc([&](int, int, double cost) {
      total += static_cast<long double>(simplex_->flow(Graph::arc(number++))) * cost;
    });
    return static_cast<double>(total / scales_.amount);
  }

 private:
  using Graph = lemon::StaticDigraph;
  using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t>;

  void build_graph(int sites, int spare) {
    std::vector<std::pair<int, int>> arcs;
    arcs.reserve(table_.arcs() + spare);
    for_each_arc(
        [&](int site, int supplier, double) { arcs.emplace_back(site, sites + supplier); });
    for (int node = sites; form_ == Form::balanced && node < spare; ++node) {
      arcs.emplace_back(spare, node);
    }
    graph_.build(spare + 1, arcs.begin(), arcs.end());
  }

  // By site and then supplier, with the unmet arc last.
  template <class Visit>
  void for_each_arc(const Visit& visit) const {
    std::vector<std::pair<int, double>> row;
    for (int site = 0; site < static_cast<int>(table_.demand_sites()); ++site) {
      row.clear();
      for (auto arc = table_.row_starts()[site]; arc < table_.row_starts()[site + 1]; ++arc) {
        row.emplace_back(table_.suppliers()[arc], table_.costs()[arc]);
      }
      std::sort(row.begin(), row.end());
      if (unmet_cost_) row.emplace_back(table_.supply_sites(), *unmet_cost_);
      for (const auto& [supplier, cost] : row) visit(site, supplier, cost);
    }
  }

  CostTable table_;
  std::optional<double> unmet_cost_;
  Scales scales_;
  Form form_;
  Graph graph_;
  std::optional<Simplex> simplex_;
};

}  // namespace bdd::peer
