#include "src/transport/blocks.hpp"

#include <fmt/format.h>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/partition/bisection.hpp"
#include "src/partition/choose_partition.hpp"

namespace bdd {
namespace {

// Each site's cheapest suppliers: enough of them to join neighbouring sites up.
Incidence nearest_suppliers(const Task& task) {
  const ArcsView& arcs = task.arcs.view();
  cpu::Pricer pricer(arcs, task.kernels);
  pricer.set_prices(std::vector<double>(arcs.suppliers, 0));
  const int max_count = arcs.suppliers < arcs.demand_sites / 8 ? 4 : kMaxCandidates;
  Incidence incidence;
  incidence.row_count = arcs.suppliers;
  for (std::uint32_t site = 0; site < arcs.demand_sites; ++site) {
    Candidate candidates[kMaxCandidates];
    const int found = pricer.cheapest(site, kInfinity, max_count, candidates);
    for (int k = 0; k < found; ++k) incidence.rows.push_back(candidates[k].supplier);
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
  return points_of(problem.demand.places, problem);
}

}  // namespace

Incidence full_incidence(const Task& task) {
  const std::uint32_t sites = task.arcs.view().demand_sites;
  Incidence incidence{task.arcs.view().suppliers, count_arcs(task.arcs, task.threads), {}};
  require_memory(4.0 * static_cast<double>(incidence.starts.back()),
                 fmt::format("this partition, with {} arcs,", incidence.starts.back()));
  incidence.rows.resize(incidence.starts.back());
  parallel_chunks(sites, task.threads, [&](const Chunk& chunk) {
    std::uint32_t* next = incidence.rows.data() + incidence.starts[chunk.begin];
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      task.arcs.for_each_arc(site, [&](std::uint32_t supplier, double) { *next++ = supplier; });
    }
  });
  return incidence;
}

SiteBlocks choose_blocks(const Task& task, const Device& device, std::optional<Incidence>* full) {
  std::optional<Incidence> own;
  std::optional<Incidence>& incidence = full != nullptr ? *full : own;
  std::optional<std::vector<Point>> points;
  const Groups groups{task.arcs.view().demand_sites,
                      [&]() -> const Incidence& {
                        return incidence ? *incidence : incidence.emplace(full_incidence(task));
                      },
                      [&]() -> const std::vector<Point>& {
                        return points ? *points : points.emplace(site_points(task));
                      }};
  const auto [method, all] = choose_partition(
      {groups, task.problem.demand, [&] { return nearest_suppliers(task); }}, task.options, device,
      task.options.method == "proximal" ? "bisection" : "community");

  SiteBlocks blocks{method, labels_of(all), all.count(), {}};
  BlockList& kept = blocks.with_demand;
  for (std::uint32_t block = 0; block < all.count(); ++block) {
    for (auto at = all.starts[block]; at < all.starts[block + 1]; ++at) {
      if (task.amounts.demand[all.sites[at]] > 0) kept.sites.push_back(all.sites[at]);
    }
    if (kept.sites.size() > kept.starts.back()) {
      kept.starts.push_back(static_cast<std::uint32_t>(kept.sites.size()));
    }
  }
  return blocks;
}

}  // namespace bdd
