#include "src/transport/starts/warm_start.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"

namespace bdd::transport {

FlowsBySite::FlowsBySite(const PreparedProblem& prepared, const WarmStart& start, std::size_t sites)
    : starts(sites + 2, 0) {
  const auto fits = [&](const WarmStart::Flow& flow) {
    return flow.demand < sites && flow.supplier < prepared.open_capacity.size() &&
           flow.amount > 0 && prepared.open_capacity[flow.supplier] > 0;
  };
  for (const WarmStart::Flow& flow : start.flows) {
    if (fits(flow)) ++starts[flow.demand + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  flows.resize(starts.back());
  for (const WarmStart::Flow& flow : start.flows) {
    if (fits(flow)) flows[starts[flow.demand + 1]++] = flow;
  }
}

std::vector<double> start_prices(const PreparedProblem& prepared, const WarmStart* start) {
  std::vector<double> prices(prepared.problem.supply.size(), 0);
  for (std::size_t j = 0; start != nullptr && j < std::min(start->prices.size(), prices.size());
       ++j) {
    if (start->prices[j] > 0) prices[j] = std::min(start->prices[j], prepared.first_unmet_cost);
  }
  return prices;
}

WarmStart state_of(const std::vector<WorkingArc>& arcs, std::vector<double> prices) {
  WarmStart state{std::move(prices), {}, {}};
  for (const WorkingArc& arc : arcs) {
    if (arc.flow > 0) state.flows.push_back({arc.site, arc.supplier, arc.flow});
  }
  return state;
}

WarmStart state_of(const std::vector<Flow>& flows, std::vector<double> prices) {
  WarmStart state{std::move(prices), {}, {}};
  for (const Flow& flow : flows) state.flows.push_back({flow.demand, flow.supplier, flow.amount});
  return state;
}

Iterate warm_iterate(const PreparedProblem& prepared, const std::vector<std::uint32_t>& sites,
                     const WarmStart& start, int max_count) {
  const std::vector<double>& demand = prepared.problem.demand.amounts;
  Iterate point{{},
                std::vector<double>(demand.size()),
                std::vector<double>(demand.size()),
                start_prices(prepared, &start)};
  const std::vector<double> prices = prepared.with_closed_priced_out(point.supplier_prices);
  const cpu::Pricer pricer = prepared.pricer(prices);
  const FlowsBySite kept(prepared, start, demand.size());

  std::vector<std::vector<WorkingArc>> parts(Chunk::count(sites.size()));
  std::vector<std::unique_ptr<CostLookup>> lookups(prepared.threads);
  for (auto& lookup : lookups) lookup = prepared.arcs.cost_lookup();
  std::vector<std::vector<std::uint32_t>> last_sites(prepared.threads);  // By supplier, from 1.
  parallel_chunks(sites.size(), prepared.threads, [&](const Chunk& chunk) {
    std::vector<WorkingArc>& arcs = parts[chunk.index];
    CostLookup& costs = *lookups[chunk.thread];
    std::vector<std::uint32_t>& last_site = last_sites[chunk.thread];
    last_site.resize(prices.size());
    // A search is quick under a tight limit, and neighbours' candidates spread about alike.
    double spread = kInfinity;
    for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
      const std::uint32_t site = sites[at];
      const auto is_new = [&](std::uint32_t j) {
        return std::exchange(last_site[j], site + 1) != site + 1;
      };
      double price = prepared.first_unmet_cost, unmet = demand[site];
      for (std::size_t k = kept.starts[site]; k < kept.starts[site + 1]; ++k) {
        const std::uint32_t supplier = kept.flows[k].supplier;
        const std::optional<double> cost = costs.find(site, supplier);
        if (cost && is_new(supplier)) {
          arcs.push_back({site, supplier, *cost, kept.flows[k].amount});
          price = std::min(price, *cost + prices[supplier]);
          unmet -= kept.flows[k].amount;
        }
      }
      Candidate candidates[kMaxCandidates];
      const int found =
          max_count > 0 ? pricer.cheapest(site, price + spread, max_count, candidates) : 0;
      spread = found == max_count && found > 0
                   ? 1.5 * (candidates[found - 1].value - candidates[0].value)
                   : 1.5 * spread;
      spread = std::max(spread, 1e-4 * prepared.typical_cost);
      for (int k = 0; k < found; ++k) {
        if (is_new(candidates[k].supplier))
          arcs.push_back({site, candidates[k].supplier, candidates[k].cost, 0});
        price = std::min(price, candidates[k].value);
      }
      point.site_prices[site] = price;
      // Demand that is new, at a site with a cheaper way, is not meant to go unmet.
      if (price >= prepared.first_unmet_cost * (1 - 1e-12)) point.unmet[site] = unmet;
    }
  });
  point.arcs = joined(parts);
  return point;
}

}  // namespace bdd::transport
