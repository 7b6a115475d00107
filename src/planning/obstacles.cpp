#include "src/planning/obstacles.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/sum.hpp"
#include "src/planning/ruled_basis.hpp"
#include "src/transport/feasibility.hpp"

namespace bdd::planning {
namespace {

// So high that no arc's cost shows beside it.
constexpr double kOnlyCost = 1e120;

std::string named(const Sites& supply, const std::vector<std::uint32_t>& suppliers) {
  constexpr std::size_t kMaxNamed = 5;
  std::vector<std::string> ids;
  for (std::size_t k = 0; k < std::min(suppliers.size(), kMaxNamed); ++k)
    ids.push_back(supply.id(suppliers[k]));
  return fmt::format("{} supplier{} ('{}'{})", suppliers.size(), suppliers.size() == 1 ? "" : "s",
                     fmt::join(ids, "', '"), suppliers.size() > kMaxNamed ? " and others" : "");
}

Obstacle unfilled(const TransportProblem& problem, std::vector<std::uint32_t> suppliers,
                  double most, const char* reason) {
  Sum least;
  for (const std::uint32_t j : suppliers) least += SupplierTerms(problem, j).least;
  if (!(least.value() > most))
    throw Error("internal error: an unfilled least load did not pass its check");
  std::string message =
      fmt::format("a least load cannot be filled: {} must take {:.12g}, but {} {:.12g}",
                  named(problem.supply, suppliers), least.value(), reason, most);
  return {{least.value() - most, {}, std::move(suppliers)}, std::move(message)};
}

// The suppliers at a negative price can get no more than their other ports' limits, and what the
// sites in reach of the rest can send.
Obstacle unfilled_by_demand(const RuledProblem& ruled, const Prices& prices) {
  const TransportProblem& problem = ruled.problem;
  const auto is_low = [](double price) { return price < -kOnlyCost / 2; };
  std::vector<std::uint32_t> suppliers;
  Sum most;
  for (std::uint32_t j = 0; j < problem.supply.size(); ++j) {
    if (!is_low(prices.suppliers[j])) continue;
    suppliers.push_back(j);
    for (const auto& limit : ruled.index.by_supplier.of(j)) {
      if (!is_low(prices.suppliers[j] + prices.group_limits[limit.position]))
        most += problem.rules.group_limits[limit.position].limit;
    }
  }
  std::vector<double> sent(problem.demand.size(), 0);
  parallel_chunks(sent.size(), ruled.threads, [&](const Chunk& chunk) {
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      ruled.arcs.for_each_arc(site, [&](std::uint32_t j, double) {
        if (is_low(prices.suppliers[j]) && is_low(prices.of(ruled.index, site, j)))
          sent[site] += ruled.index.pair_limit(site, j);
      });
      sent[site] = std::min(sent[site], problem.demand.amounts[site]);
    }
  });
  most += sum_of(sent);
  const bool limited = !problem.rules.group_limits.empty() || !problem.rules.pair_limits.empty();
  return unfilled(problem, std::move(suppliers), most.value(),
                  limited ? "the demand in reach, within the limits on groups and pairs, is only"
                          : "the demand in reach is only");
}

Obstacle unserved(const RuledProblem& ruled, std::vector<std::uint32_t> sites) {
  const ShortGroup group = measure_group(ruled, std::move(sites));
  if (!(group.demand > group.capacity))
    throw Error("internal error: a shortage did not pass its check");
  const Shortage shortage{group.demand - group.capacity, {group}};
  return {
      shortage,
      transport::explain(ruled.problem, shortage) +
          " The capacity in reach counts what may be added, and the limits on groups and pairs."};
}

}  // namespace

void report_obstacle(const Obstacle& obstacle, TransportResult& result) {
  TransportResult bare;
  static_cast<Summary&>(bare) = result;
  bare.status = Status::infeasible;
  bare.message = obstacle.message;
  bare.objective = bare.bound = std::nullopt;
  bare.blocks = bare.border_rows = 0;
  bare.unmet_cost = result.unmet_cost;
  bare.serve_max = result.serve_max;
  bare.shortage = obstacle.shortage;
  result = std::move(bare);
}

std::optional<Obstacle> overdrawn_least_loads(const RuledProblem& ruled) {
  const TransportProblem& problem = ruled.problem;
  std::vector<std::uint32_t> beyond_extra, beyond_capacity;
  Sum with_extra, with_budget;
  for (std::uint32_t j = 0; j < problem.supply.size(); ++j) {
    const SupplierTerms terms(problem, j);
    if (terms.forced() == 0) continue;
    beyond_capacity.push_back(j);
    with_budget += terms.capacity;
    if (ruled.extra[j] >= 0) continue;
    beyond_extra.push_back(j);
    with_extra += terms.capacity + terms.extra;
  }
  if (!beyond_extra.empty())
    return unfilled(problem, beyond_extra, with_extra.value(),
                    problem.rules.extra.empty() ? "the capacity is only"
                                                : "the capacity, with all the extra, is only");
  if (ruled.budget >= 0) return std::nullopt;
  return unfilled(problem, beyond_capacity,
                  with_budget.value() + problem.rules.extra_budget.value_or(0),
                  "the capacity, with the whole budget, is only");
}

std::optional<Obstacles> find_obstacles(const RuledProblem& ruled, const WarmStart& start,
                                        const Limits& limits) {
  RuledBasis basis(ruled, {{}, start.flows, {}}, {kOnlyCost, kOnlyCost, true});
  RuledBasis::Totals totals;
  do {
    if (!basis.optimise(limits) || limits.reached()) return std::nullopt;
    totals = basis.totals();
  } while (totals.unmet + totals.fined > 0 && basis.add_improving_arcs() > 0);
  Obstacles found{{}, {}, totals.unmet, basis.pivots()};
  const Prices prices = basis.prices();
  if (totals.fined > 0) {
    found.unfilled = unfilled_by_demand(ruled, prices);
  } else if (totals.unmet > 0) {
    std::vector<std::uint32_t> sites;
    for (std::uint32_t site = 0; site < ruled.amounts.demand.size(); ++site) {
      if (ruled.amounts.demand[site] > 0 && basis.site_price(site, prices) > kOnlyCost / 2)
        sites.push_back(site);
    }
    found.unserved = unserved(ruled, std::move(sites));
  }
  return found;
}

ShortGroup measure_group(const RuledProblem& ruled, std::vector<std::uint32_t> sites) {
  const TransportProblem& problem = ruled.problem;
  // What the pairs' limits let the sites take from each supplier, and through each group limit.
  std::vector<Sum> wanted(problem.supply.size()), wanted_of_limit(ruled.group_limits.size());
  Sum demand;
  for (const std::uint32_t site : sites) {
    demand += problem.demand.amounts[site];
    ruled.arcs.for_each_arc(site, [&](std::uint32_t j, double) {
      const std::uint32_t limit = ruled.index.group_limit(site, j);
      (limit == RuleIndex::kNone ? wanted[j] : wanted_of_limit[limit]) +=
          ruled.index.pair_limit(site, j);
    });
  }
  for (std::size_t k = 0; k < wanted_of_limit.size(); ++k) {
    const Rules::GroupLimit& limit = problem.rules.group_limits[k];
    wanted[limit.supplier] += std::min(limit.limit, wanted_of_limit[k].value());
  }
  ShortGroup group{std::move(sites), 0, demand.value(), 0};
  Sum at_hand, to_add, budget;
  budget += problem.rules.extra_budget.value_or(kInfinity);
  for (std::size_t j = 0; j < wanted.size(); ++j) {
    const SupplierTerms terms(problem, j);
    const double most = std::min(wanted[j].value(), terms.capacity + terms.extra);
    const double own = std::min(most, std::max(terms.capacity, terms.least));
    group.suppliers += most > 0 ? 1 : 0;
    at_hand += own;
    to_add += most - own;
    budget += -terms.forced();
  }
  group.capacity = at_hand.value() + std::clamp(budget.value(), 0.0, to_add.value());
  return group;
}

}  // namespace bdd::planning
