// A transportation problem with rules in LEMON's terms, for the benchmark and the tests.
#pragma once

#include <lemon/maps.h>

#include <map>

#include "bench/lemon_network.hpp"

namespace bdd::peer {

// Flow runs from the sites, through a node for each group limit, to the suppliers, and on to a
// sink: directly up to the capacity, and beyond that through a node for the budget.
class LemonRules {
 public:
  LemonRules(const TransportProblem& problem, const CostTable& table, Scales scales)
      : scales_(scales) {
    const Rules& rules = problem.rules;
    const int sites = static_cast<int>(problem.demand.size()),
              suppliers = static_cast<int>(problem.supply.size());
    const int first_limit = sites + suppliers,
              budget = first_limit + static_cast<int>(rules.group_limits.size()), sink = budget + 1;
    add_site_arcs(problem, table, first_limit, sink);
    for (int j = 0; j < suppliers; ++j) {
      const auto entry = [&](const std::vector<double>& list) {
        return list.empty() ? 0 : list[j];
      };
      const double least = entry(rules.least_loads), capacity = problem.supply.amounts[j];
      bounds_[add(sites + j, sink, 0)] = {std::min(least, capacity), capacity};
      bounds_[add(sites + j, budget, entry(rules.extra_costs))] = {std::max(least - capacity, 0.0),
                                                                   entry(rules.extra)};
    }
    for (int node = first_limit; node < budget; ++node) {
      const Rules::GroupLimit& limit = rules.group_limits[node - first_limit];
      bounds_[add(node, sites + static_cast<int>(limit.supplier), 0)] = {0, limit.limit};
    }
    const int last = add(budget, sink, 0);
    if (rules.extra_budget) bounds_[last] = {0, *rules.extra_budget};
    build(problem.demand.amounts, sink);
  }

  // Returns whether the problem is feasible. LEMON does not look for bounds that cross.
  bool run() { return !crossed_ && simplex_->run() == Simplex::OPTIMAL; }

  double objective() const {
    long double total = 0;
    for (std::size_t arc = 0; arc < costs_.size(); ++arc)
      total +=
          static_cast<long double>(simplex_->flow(Graph::arc(static_cast<int>(arc)))) * costs_[arc];
    return static_cast<double>(total / scales_.amount);
  }

 private:
  using Graph = lemon::StaticDigraph;
  using Simplex = lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t>;

  int add(int from, int to, double cost) {
    ends_.emplace_back(from, to);
    costs_.push_back(cost);
    return static_cast<int>(costs_.size() - 1);
  }

  void add_site_arcs(const TransportProblem& problem, const CostTable& table, int first_limit,
                     int sink) {
    const Rules& rules = problem.rules;
    const auto sites = static_cast<int>(problem.demand.size());
    std::map<std::string, std::map<std::uint32_t, int>> limit_nodes;
    for (std::size_t k = 0; k < rules.group_limits.size(); ++k)
      limit_nodes[rules.group_limits[k].group][rules.group_limits[k].supplier] =
          first_limit + static_cast<int>(k);
    std::vector<std::map<std::uint32_t, double>> pair_limits(sites);
    for (const auto& [site, supplier, limit] : rules.pair_limits)
      pair_limits[site][supplier] = limit;
    for (int site = 0; site < sites; ++site) {
      const auto& nodes = limit_nodes[rules.groups.empty() ? "" : rules.groups[site]];
      std::vector<std::pair<std::uint32_t, double>> row;
      for (auto at = table.row_starts()[site]; at < table.row_starts()[site + 1]; ++at)
        row.emplace_back(table.suppliers()[at], table.costs()[at]);
      std::sort(row.begin(), row.end());
      for (const auto& [j, cost] : row) {
        const int arc =
            add(site, nodes.count(j) > 0 ? nodes.at(j) : sites + static_cast<int>(j), cost);
        if (pair_limits[site].count(j) > 0) bounds_[arc] = {0, pair_limits[site][j]};
      }
      if (problem.unmet_cost) add(site, sink, *problem.unmet_cost);
    }
  }

  void build(const std::vector<double>& demands, int sink) {
    graph_.build(sink + 1, ends_.begin(), ends_.end());
    ends_ = {};
    const auto whole = [&](double amount) {
      return std::llround(std::min(amount * scales_.amount, 1e17));
    };
    simplex_.emplace(graph_);
    Graph::ArcMap<std::int64_t> numbers(graph_, 0);
    for (const auto& [arc, bounds] : bounds_) {
      numbers[Graph::arc(arc)] = whole(bounds.first);
      crossed_ = crossed_ || whole(bounds.first) > whole(bounds.second);
    }
    simplex_->lowerMap(numbers);
    lemon::mapFill(graph_, numbers, INT64_MAX);
    for (const auto& [arc, bounds] : bounds_) numbers[Graph::arc(arc)] = whole(bounds.second);
    simplex_->upperMap(numbers);
    for (std::size_t arc = 0; arc < costs_.size(); ++arc)
      numbers[Graph::arc(static_cast<int>(arc))] = std::llround(costs_[arc] * scales_.cost);
    Graph::NodeMap<std::int64_t> supplies(graph_, 0);
    for (std::size_t site = 0; site < demands.size(); ++site)
      supplies[Graph::node(sink)] -= supplies[Graph::node(static_cast<int>(site))] =
          whole(demands[site]);
    simplex_->costMap(numbers).supplyMap(supplies);
  }

  Scales scales_;
  std::vector<std::pair<int, int>> ends_;
  std::vector<double> costs_;
  std::map<int, std::pair<double, double>> bounds_;  // By arc, where it has any.
  bool crossed_ = false;
  Graph graph_;
  std::optional<Simplex> simplex_;
};

}  // namespace bdd::peer
