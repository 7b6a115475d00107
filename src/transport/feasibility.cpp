#include "src/transport/feasibility.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/memory.hpp"
#include "src/base/sum.hpp"
#include "src/network/max_flow.hpp"

namespace bdd::transport {
namespace {

Feasibility run_max_flow(const ArcSource& arcs, const ExactAmounts& amounts,
                         const std::vector<ExactFlow>& start, const Limits& limits) {
  MaxFlow flow(arcs, amounts);
  for (const ExactFlow& given : start) flow.add(given);
  Feasibility feasibility;
  // Without this plan there would be none to write, so a limit leaves it a moment more.
  feasibility.complete = flow.run(limits.with_grace());
  feasibility.flows = flow.flows();
  if (!feasibility.complete) return feasibility;
  feasibility.least_unmet = flow.unmet();
  for (std::uint32_t site = 0; site < arcs.demand_sites(); ++site) {
    if (flow.is_short(site)) feasibility.short_sites.push_back(site);
  }
  for (std::uint32_t j = 0; j < arcs.suppliers(); ++j) {
    if (flow.is_exhausted(j)) feasibility.exhausted_suppliers.push_back(j);
  }
  return feasibility;
}

}  // namespace

std::vector<ExactFlow> exact_flows(const std::vector<WorkingArc>& arcs,
                                   const ExactAmounts& amounts) {
  std::vector<ExactFlow> flows;
  reserve_in_huge_pages(flows,
                        std::min(arcs.size(), amounts.demand.size() + amounts.capacity.size()));
  for (const WorkingArc& arc : arcs) {
    if (!(arc.flow > 0)) continue;
    // Rounding would otherwise leave every site short of a crumb.
    const Int128 units = amounts.to_units(arc.flow), demand = amounts.demand[arc.site];
    flows.push_back(
        {arc.site, arc.supplier, arc.cost, units > demand - (demand >> 48) ? demand : units});
  }
  return flows;
}

Feasibility find_feasibility(const ArcSource& arcs, ExactAmounts& amounts,
                             const std::vector<ExactFlow>& start, const Limits& limits) {
  constexpr int kMaxShaved = 36;  // As bits of each demand: 1.5e-11 of it.
  Feasibility feasibility = run_max_flow(arcs, amounts, start, limits);
  if (feasibility.least_unmet == 0 || amounts.whole()) return feasibility;
  for (int bits = 48; bits >= kMaxShaved; bits -= 4) {
    if (feasibility.least_unmet > amounts.total_demand >> bits) continue;
    ExactAmounts shaved = amounts;
    shaved.shave_demands(bits);
    Feasibility retry = run_max_flow(arcs, shaved, start, limits);
    if (retry.least_unmet == 0) {
      amounts = std::move(shaved);
      return retry;
    }
  }
  return feasibility;
}

std::string explain(const TransportProblem& problem, const Shortage& shortage) {
  constexpr std::size_t kMaxNamed = 5;
  const ShortGroup& worst = shortage.groups.front();
  std::string names;
  for (std::size_t k = 0; k < worst.demand_sites.size() && k < kMaxNamed; ++k) {
    names += (k == 0 ? "" : ", ") + problem.demand.id(worst.demand_sites[k]);
  }
  if (worst.demand_sites.size() > kMaxNamed) names += ", ...";
  const auto plural = [](std::size_t count) { return count == 1 ? "" : "s"; };
  return fmt::format(
      "not all demand can be served: the shortfall is {:.12g} (total demand {:.12g}, total "
      "capacity {:.12g}). The worst of {} short group{} has {} demand site{} ({}) with a demand "
      "of {:.12g}, and a capacity of {:.12g} within reach at {} supplier{}. Use --unmet-cost P to "
      "leave demand unmet at P a unit, or --serve-max to serve as much as possible.",
      shortage.shortfall, sum_of(problem.demand.amounts), sum_of(problem.supply.amounts),
      shortage.groups.size(), plural(shortage.groups.size()), worst.demand_sites.size(),
      plural(worst.demand_sites.size()), names, worst.demand, worst.capacity, worst.suppliers,
      plural(worst.suppliers));
}

}  // namespace bdd::transport
