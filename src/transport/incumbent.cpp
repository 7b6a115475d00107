#include "src/transport/incumbent.hpp"

#include <algorithm>
#include <cmath>

#include "bdd/error.hpp"
#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/assert.hpp"
#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/transport/certificate.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// Lowers the wanted sites' prices to their cheapest candidates.
template <class Wanted>
void lower_to_cheapest(const cpu::Pricer& pricer, int threads, std::vector<double>& site_prices,
                       const Wanted& wanted) {
  const auto ask = [&](std::size_t site) {
    // Nothing is below a limit of 0.
    return cpu::Pricer::Query{static_cast<std::uint32_t>(site), 1,
                              wanted(site) ? site_prices[site] : 0};
  };
  const auto take = [&](std::size_t site, const Candidate* candidates, int found) {
    if (found > 0) site_prices[site] = candidates[0].value;
  };
  parallel_chunks(site_prices.size(), threads, [&](const Chunk& chunk) {
    pricer.for_each_cheapest(chunk.begin, chunk.end, ask, take);
  });
}

}  // namespace

Incumbent::Incumbent(const PreparedProblem& prepared)
    : prepared_(prepared), prices_(prepared.problem.supply.size(), 0) {
  consider_plan(prepared.feasibility ? prepared.feasibility->flows : std::vector<ExactFlow>());
}

void Incumbent::consider_plan(std::vector<ExactFlow> flows) {
  Int128 unmet = prepared_.amounts.total_demand;
  Sum cost;
  for (const ExactFlow& flow : flows) {
    unmet -= flow.units;
    cost += prepared_.amounts.to_double(flow.units) * flow.cost;
  }
  cost += prepared_.unmet_cost.value_or(0) * prepared_.amounts.to_double(unmet);
  const bool feasible = prepared_.serves_enough(unmet);
  if (objective_ && !(feasible && cost.value() < *objective_)) return;
  flows_ = std::move(flows);
  if (feasible) objective_ = cost.value();
}

void Incumbent::repair(const std::vector<WorkingArc>& arcs, const Limits& limits) {
  repair(exact_flows(arcs, prepared_.amounts), limits);
}

void Incumbent::repair_roughly(const std::vector<WorkingArc>& arcs) {
  if (!prepared_.unmet_cost) return repair(arcs, prepared_.limits);
  trim_and_fill(exact_flows(arcs, prepared_.amounts));
}

MaxFlow Incumbent::trim_and_fill(const std::vector<ExactFlow>& flows) {
  MaxFlow plan(prepared_.arcs, prepared_.amounts);
  for (const ExactFlow& flow : flows) plan.add(flow);
  if (prepared_.unmet_cost) {
    plan.fill(*prepared_.unmet_cost);
    consider_plan(plan.flows());
  }
  return plan;
}

void Incumbent::repair(const std::vector<ExactFlow>& flows, const Limits& limits) {
  MaxFlow plan = trim_and_fill(flows);
  // Moving others aside to serve more usually pays, but need not.
  plan.run(limits);
  consider_plan(plan.flows());
}

void Incumbent::repair_from_prices(const Limits& limits) {
  constexpr int kChoices = 4;
  const cpu::Pricer pricer = prepared_.pricer(prices_);
  std::vector<ExactFlow> by_choice[kChoices];
  for (std::uint32_t site = 0; site < prepared_.problem.demand.size(); ++site) {
    Candidate candidates[kChoices];
    const int found =
        pricer.cheapest(site, prepared_.unmet_cost.value_or(kInfinity), kChoices, candidates);
    for (int k = 0; k < found; ++k) {
      by_choice[k].push_back(
          {site, candidates[k].supplier, candidates[k].cost, prepared_.amounts.demand[site]});
    }
  }
  std::vector<ExactFlow> flows;
  for (const auto& choice : by_choice) flows.insert(flows.end(), choice.begin(), choice.end());
  repair(flows, limits);
}

double Incumbent::bound_from(double penalised_bound, double unmet_cost) const {
  if (!prepared_.options.serve_max) return penalised_bound;
  return penalised_bound - unmet_cost * prepared_.amounts.to_double(prepared_.least_unmet());
}

void Incumbent::consider_prices(std::vector<double> prices, double unmet_cost, double bound) {
  BDD_ASSERT(prices.size() == prices_.size());
  if (!(bound >= bound_)) return;
  prices_ = std::move(prices);
  unmet_price_ = unmet_cost;
  bound_ = bound;
}

void Incumbent::consider_prices(std::vector<double> prices, double unmet_cost) {
  const TransportProblem& problem = prepared_.problem;
  std::vector<double> cheapest(problem.demand.size(), kInfinity);
  lower_to_cheapest(prepared_.pricer(prepared_.with_closed_priced_out(prices)), prepared_.threads,
                    cheapest, [](std::size_t) { return true; });
  Sum bound = prepared_.bound_of_suppliers(prices);
  for (std::size_t site = 0; site < cheapest.size(); ++site)
    bound += problem.demand.amounts[site] * std::min(cheapest[site], unmet_cost);
  consider_prices(std::move(prices), unmet_cost, bound_from(bound.value(), unmet_cost));
}

void Incumbent::set_optimum(std::vector<ExactFlow> flows, std::vector<double> prices,
                            double unmet_cost) {
  objective_.reset();
  consider_plan(std::move(flows));
  prices_ = std::move(prices);
  unmet_price_ = unmet_cost;
}

WarmStart Incumbent::state() const {
  return state_of(make_plan(flows_, prepared_.amounts, prepared_.threads).flows, prices_);
}

bool Incumbent::certify(TransportResult& result) const {
  Plan plan = make_plan(flows_, prepared_.amounts, prepared_.threads);
  result.flows = std::move(plan.flows);
  result.unmet_by_site = std::move(plan.unmet);
  Faults faults;
  const PlanTotals totals =
      check_plan(prepared_.problem, prepared_.arcs, result.flows, result.unmet_by_site, faults);
  if (!faults.empty()) throw Error("internal error: " + faults.list().front());
  result.unmet = totals.unmet;
  if (result.serve_max) result.unmet_price = unmet_price_;

  result.supplier_prices = prepared_.with_closed_priced_out(prices_);
  price_sites(result);
  price_closed_suppliers(result);
  const Bound bound = bound_of(prepared_.problem, result);
  result.bound = std::isfinite(bound.value) ? std::optional(bound.value) : std::nullopt;
  if (!objective_) return false;
  result.objective = objective_of(result, totals);
  // Above the objective, the bound differs from it only by rounding.
  result.bound = std::min(bound.value, *result.objective);
  result.gap = relative_gap(*result.objective, bound.value);
  return closes_gap(*result.objective, bound);
}

void Incumbent::price_sites(TransportResult& result) const {
  const std::vector<double>& prices = result.supplier_prices;
  const cpu::Pricer pricer = prepared_.pricer(prices);
  std::vector<double>& cheapest = result.demand_prices;
  cheapest.assign(prepared_.problem.demand.size(), unmet_price_of(result));
  for (const Flow& flow : result.flows) {
    cheapest[flow.demand] = std::min(cheapest[flow.demand], flow.cost + prices[flow.supplier]);
  }
  lower_to_cheapest(pricer, prepared_.threads, cheapest, [](std::size_t) { return true; });
}

// A supplier with no capacity gets the price at which no site with demand would prefer it.
void Incumbent::price_closed_suppliers(TransportResult& result) const {
  std::vector<double>& prices = result.supplier_prices;
  std::vector<double> closed_only(prices.size(), kInfinity);
  int closed = 0;
  for (std::size_t j = 0; j < prices.size(); ++j) {
    if (prepared_.open_capacity[j] > 0) continue;
    closed_only[j] = prices[j] = 0;
    ++closed;
  }
  if (closed == 0) return;
  cpu::Pricer pricer = prepared_.pricer(closed_only);
  std::vector<double>& cheapest = result.demand_prices;
  const auto settled = [&](std::size_t site) {
    return prepared_.problem.demand.amounts[site] > 0 && cheapest[site] != kInfinity;
  };
  pricer.for_each_cheapest(
      0, cheapest.size(),
      [&](std::size_t site) {
        return cpu::Pricer::Query{static_cast<std::uint32_t>(site), closed,
                                  settled(site) ? cheapest[site] : 0};
      },
      [&](std::size_t site, const Candidate* candidates, int found) {
        for (int k = 0; k < found; ++k) {
          double& price = prices[candidates[k].supplier];
          price = std::max(price, cheapest[site] - candidates[k].cost);
        }
      });
  bool all_settled = true;
  for (std::size_t site = 0; site < cheapest.size(); ++site)
    all_settled = all_settled && settled(site);
  if (all_settled) return;
  pricer.set_prices(prices);
  lower_to_cheapest(pricer, prepared_.threads, cheapest,
                    [&](std::size_t site) { return !settled(site); });
}

}  // namespace bdd::transport
