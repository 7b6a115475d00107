#include "src/planning/certificate.hpp"

#include <fmt/format.h>

#include <cmath>

#include "src/base/sum.hpp"

namespace bdd::planning {
namespace {

bool exceeds(double amount, double limit) { return !(amount <= limit * (1 + kTolerance)); }

void check_limits(const RuledProblem& ruled, const std::vector<Flow>& flows, Faults& faults) {
  const TransportProblem& problem = ruled.problem;
  const Rules& rules = problem.rules;
  std::vector<Sum> of_group(rules.group_limits.size()), of_pair(rules.pair_limits.size());
  for (const Flow& flow : flows) {
    if (const auto k = ruled.index.group_limit(flow.demand, flow.supplier); k != RuleIndex::kNone)
      of_group[k] += flow.amount;
    if (const auto k = ruled.index.pairs.find(flow.demand, flow.supplier); k != RuleIndex::kNone)
      of_pair[k] += flow.amount;
  }
  for (std::size_t k = 0; k < of_group.size(); ++k) {
    const auto& [supplier, group, limit] = rules.group_limits[k];
    if (exceeds(of_group[k].value(), limit))
      faults.add(fmt::format("supplier '{}' takes {} of the group '{}', over its limit of {}",
                             problem.supply.id(supplier), of_group[k].value(), group, limit));
  }
  for (std::size_t k = 0; k < of_pair.size(); ++k) {
    const auto& [site, supplier, limit] = rules.pair_limits[k];
    if (exceeds(of_pair[k].value(), limit))
      faults.add(fmt::format("the flow from '{}' to '{}' is {}, over its limit of {}",
                             problem.supply.id(supplier), problem.demand.id(site),
                             of_pair[k].value(), limit));
  }
}

class BoundSum {
 public:
  void add(double amount, double price) {
    if (amount == 0) return;  // The price may be infinite.
    value_ += amount * price;
    magnitude_ += std::abs(amount * price);
  }
  // No cost is negative. `shift` is what pricing added to every price.
  transport::Bound bound(double shift) const {
    return {std::max(value_.value(), 0.0),
            8 * std::numeric_limits<double>::epsilon() * (magnitude_ + shift)};
  }

 private:
  Sum value_;
  double magnitude_ = 0;
};

// The least of a supplier's cost of added capacity, less its price times its load, lies at its
// least load, its capacity, or its capacity with all the extra.
void add_supplier(const SupplierTerms& terms, double price, double budget_price,
                  double total_demand, BoundSum& sum) {
  const double unit = terms.extra_cost + budget_price;
  const double wanted = price <= 0      ? 0
                        : price <= unit ? terms.capacity
                                        : terms.capacity + terms.extra;
  // No load exceeds the total demand, and a huge capacity would magnify the rounding of its price.
  const double load = std::max(terms.least, std::min(wanted, 2 * total_demand));
  sum.add(std::max(0.0, load - terms.capacity), unit);
  sum.add(-load, price);
}

}  // namespace

CheckedPlan check_ruled_plan(const RuledProblem& ruled, const TransportResult& result,
                             Faults& faults) {
  const TransportProblem& problem = ruled.problem;
  CheckedPlan plan{transport::check_plan(problem, ruled.arcs, result.flows, result.unmet_by_site,
                                         faults, result.added),
                   0,
                   {}};
  if (!faults.empty()) return plan;
  check_limits(ruled, result.flows, faults);
  Sum cost, added;
  cost += transport::objective_of(result, plan.totals);
  // The plan drops flows under 1.5e-11 of their site's demand.
  const double crumbs = 2e-11 * sum_of(problem.demand.amounts);
  for (std::size_t j = 0; j < problem.supply.size(); ++j) {
    const SupplierTerms terms(problem, j);
    const double own = result.added.empty() ? 0 : result.added[j];
    if (!(own >= 0) || exceeds(own, terms.extra))
      faults.add(fmt::format("supplier '{}' adds {}, but may add {}", problem.supply.id(j), own,
                             terms.extra));
    if (exceeds(terms.least, plan.totals.used[j] + (ruled.amounts.shaved() ? crumbs : 0)))
      plan.unfilled.add(fmt::format("supplier '{}' gives {}, under its least load of {}",
                                    problem.supply.id(j), plan.totals.used[j], terms.least));
    cost += own * terms.extra_cost;
    added += own;
  }
  if (const auto& budget = problem.rules.extra_budget; budget && exceeds(added.value(), *budget))
    faults.add(fmt::format("{} is added, over the budget of {}", added.value(), *budget));
  plan.objective = cost.value();
  return plan;
}

std::vector<double> cheapest_by_pricing(const RuledProblem& ruled, const Prices& prices) {
  std::vector<double> cheapest(ruled.problem.demand.size(), kInfinity);
  const auto ask = [&](std::uint32_t site) {
    const auto limited = ruled.index.pairs.of(site);
    return cpu::Pricer::Query{site, static_cast<int>(1 + (limited.end() - limited.begin())),
                              kInfinity};
  };
  price_groups<char>(
      ruled, prices, ask, [&](char&, std::uint32_t site, const Candidate* candidates, int found) {
        for (const Candidate* each = candidates; each != candidates + found; ++each) {
          if (ruled.index.pair_limit(site, each->supplier) == kInfinity)
            cheapest[site] = std::min(cheapest[site], each->value);
        }
      });
  return cheapest;
}

std::vector<double> cheapest_by_scan(const RuledProblem& ruled, const Prices& prices) {
  std::vector<double> cheapest(ruled.problem.demand.size(), kInfinity);
  parallel_chunks(cheapest.size(), ruled.threads, [&](const Chunk& chunk) {
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      ruled.arcs.for_each_arc(site, [&](std::uint32_t j, double cost) {
        if (cost + prices.suppliers[j] < cheapest[site] &&
            ruled.index.pair_limit(site, j) == kInfinity)
          cheapest[site] = std::min(cheapest[site], cost + prices.of(ruled.index, site, j));
      });
    }
  });
  return cheapest;
}

transport::Bound ruled_bound(const RuledProblem& ruled, const TransportResult& result,
                             std::vector<double>& cheapest) {
  const TransportProblem& problem = ruled.problem;
  const Rules& rules = problem.rules;
  const Prices prices{result.supplier_prices, result.group_prices};
  const auto costs = ruled.arcs.cost_lookup();
  BoundSum sum;
  std::vector<std::pair<double, double>> limited;  // A pair's cost with its prices, and its limit.
  for (std::uint32_t site = 0; site < cheapest.size(); ++site) {
    double& price = cheapest[site] = std::min(cheapest[site], transport::unmet_price_of(result));
    limited.clear();
    for (const auto& pair : ruled.index.pairs.of(site)) {
      const double limit = rules.pair_limits[pair.position].limit;
      const std::optional<double> cost = limit > 0 ? costs->find(site, pair.second) : std::nullopt;
      if (cost) limited.emplace_back(*cost + prices.of(ruled.index, site, pair.second), limit);
    }
    std::sort(limited.begin(), limited.end());
    // A demand too small for the solver's unit is in no plan, so it must be in no bound either.
    const double demand = ruled.amounts.demand[site] > 0 ? problem.demand.amounts[site] : 0;
    double left = demand;
    for (const auto& [value, limit] : limited) {
      if (!(value < price)) break;
      const bool is_last = limit >= left - 1e-12 * demand;
      sum.add(is_last ? left : limit, value);
      left = is_last ? 0 : left - limit;
      if (is_last) price = value;
    }
    sum.add(left, price);
  }
  const double total = sum_of(problem.demand.amounts),
               budget_price = result.budget_price.value_or(0);
  double lowest = 0;
  for (std::size_t j = 0; j < problem.supply.size(); ++j) {
    add_supplier({problem, j}, prices.suppliers[j], budget_price, total, sum);
    lowest = std::min(lowest, prices.suppliers[j]);
  }
  for (std::size_t k = 0; k < rules.group_limits.size(); ++k)
    sum.add(-rules.group_limits[k].limit, prices.group_limits[k]);
  sum.add(-rules.extra_budget.value_or(0), budget_price);
  if (result.serve_max) sum.add(-result.unmet.value_or(0), transport::unmet_price_of(result));
  return sum.bound(-lowest * total);
}

}  // namespace bdd::planning
