#include "src/solve/warm_start.hpp"

#include <algorithm>

#include "kernels/cpu/parallel.hpp"
#include "kernels/cpu/pricer.hpp"

namespace bdd {

std::vector<double> start_prices(const Task& task) {
  std::vector<double> prices(task.problem.supply.size(), 0);
  if (task.options.warm_start == nullptr) return prices;
  const std::vector<double>& given = task.options.warm_start->prices;
  for (std::size_t j = 0; j < std::min(given.size(), prices.size()); ++j) {
    if (given[j] > 0) prices[j] = std::min(given[j], task.first_unmet_cost);
  }
  return prices;
}

Iterate warm_iterate(const Task& task, const BlockList& blocks) {
  constexpr int kOffers = 6;
  const std::vector<double>& demand = task.problem.demand.amounts;
  Iterate point{
      {}, demand, std::vector<double>(demand.size(), task.first_unmet_cost), start_prices(task)};
  std::vector<double> open_prices = point.supplier_prices;
  for (std::size_t j = 0; j < open_prices.size(); ++j) {
    if (task.open_capacity[j] == 0) open_prices[j] = kInfinity;
  }
  cpu::Pricer pricer(task.arcs.view(), task.kernels);
  pricer.set_prices(open_prices);
  std::vector<std::vector<WorkingArc>> parts(Chunk::count(blocks.sites.size()));
  parallel_chunks(blocks.sites.size(), task.threads, [&](const Chunk& chunk) {
    for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
      const std::uint32_t site = blocks.sites[at];
      Offer offers[kOffers];
      const int found = pricer.cheapest(site, kInfinity, kOffers, offers);
      for (int k = 0; k < found; ++k)
        parts[chunk.index].push_back({site, offers[k].supplier, offers[k].cost, 0});
      if (found > 0) point.site_prices[site] = std::min(offers[0].value, task.first_unmet_cost);
    }
  });
  for (const auto& part : parts) point.arcs.insert(point.arcs.end(), part.begin(), part.end());

  for (const auto& [site, supplier, amount] : task.options.warm_start->flows) {
    if (site >= demand.size() || supplier >= open_prices.size() || !(amount > 0)) continue;
    const std::optional<double> cost = task.arcs.cost(site, supplier);
    if (!cost) continue;
    point.arcs.push_back({site, supplier, *cost, amount});
    point.unmet[site] -= amount;
  }
  // Demand that is new, at a site with a cheaper way, is not meant to go unmet.
  for (std::size_t site = 0; site < demand.size(); ++site) {
    if (point.site_prices[site] < task.first_unmet_cost * (1 - 1e-12)) point.unmet[site] = 0;
  }
  return point;
}

}  // namespace bdd
