#include "src/solve/blocks.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/cpu/pricer.hpp"
#include "src/partition/bisection.hpp"

namespace bdd {
namespace {

// Each site's cheapest suppliers: enough of them to join neighbouring sites up.
Incidence nearest_suppliers(const Task& task) {
  const ArcsView& arcs = task.arcs.view();
  cpu::Pricer pricer(arcs, task.kernels);
  pricer.set_prices(std::vector<double>(arcs.suppliers, 0));
  const int quota = arcs.suppliers < arcs.demand_sites / 8 ? 4 : kMostOffers;
  Incidence incidence;
  incidence.row_count = arcs.suppliers;
  for (std::uint32_t site = 0; site < arcs.demand_sites; ++site) {
    Offer offers[kMostOffers];
    const int found = pricer.cheapest(site, kInfinity, quota, offers);
    for (int k = 0; k < found; ++k) incidence.rows.push_back(offers[k].supplier);
    incidence.end_group();
  }
  return incidence;
}

std::vector<Point> site_points(const Task& task) {
  const TransportProblem& problem = task.problem;
  if (problem.geometry == Geometry::none) return embed(nearest_suppliers(task));
  if (!problem.costs) {
    const Point* points = task.arcs.view().tree.demand_points;
    return {points, points + problem.demand.size()};
  }
  return points_of(problem.demand.places, problem.geometry);
}

}  // namespace

SiteBlocks choose_blocks(const Task& task, const Device& device) {
  const SolveOptions& options = task.options;
  std::vector<std::uint32_t> sites(task.problem.demand.size());
  std::iota(sites.begin(), sites.end(), 0);
  SiteBlocks blocks;
  blocks.partition = options.partition == "auto" ? "bisection" : options.partition;
  std::size_t count =
      options.blocks.value_or(divide_up(sites.size(), device.sites_per_block(sites.size())));
  count = std::max(count, divide_up(sites.size(), options.max_block_size.value_or(kMostSites)));
  const BlockList all = bisect(site_points(task), sites, blocks.partition == "none" ? 1 : count);

  blocks.count = all.count();
  blocks.block_of_site.resize(sites.size());
  BlockList& kept = blocks.with_demand;
  for (std::uint32_t block = 0; block < all.count(); ++block) {
    for (auto at = all.starts[block]; at < all.starts[block + 1]; ++at) {
      blocks.block_of_site[all.sites[at]] = block;
      if (task.amounts.demand[all.sites[at]] > 0) kept.sites.push_back(all.sites[at]);
    }
    if (kept.sites.size() > kept.starts.back()) {
      kept.starts.push_back(static_cast<std::uint32_t>(kept.sites.size()));
    }
  }
  return blocks;
}

}  // namespace bdd
