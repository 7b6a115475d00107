#include "src/transport/blocks.hpp"

#include <fmt/format.h>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/arcs/site_tree.hpp"
#include "src/base/memory.hpp"
#include "src/base/parallel.hpp"
#include "src/partition/bisection.hpp"
#include "src/partition/choose_partition.hpp"

namespace bdd::transport {
namespace {

// Each site's cheapest suppliers: enough of them to join neighbouring sites up.
Incidence nearest_suppliers(const PreparedProblem& prepared) {
  const ArcsView& arcs = prepared.arcs.view();
  const cpu::Pricer pricer = prepared.pricer(std::vector<double>(arcs.suppliers, 0));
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

}  // namespace

std::vector<Point> site_points(const PreparedProblem& prepared) {
  const TransportProblem& problem = prepared.problem;
  if (problem.geometry == Geometry::none) return embed(nearest_suppliers(prepared));
  if (const Point* points = prepared.arcs.view().tree.demand_points)
    return {points, points + problem.demand.size()};
  return points_of(problem.demand.places, problem);
}

Incidence full_incidence(const PreparedProblem& prepared) {
  const std::uint32_t sites = prepared.arcs.demand_sites();
  Incidence incidence{prepared.arcs.suppliers(), count_arcs(prepared.arcs, prepared.threads), {}};
  require_memory(4.0 * static_cast<double>(incidence.starts.back()),
                 fmt::format("this partition, with {} arcs,", incidence.starts.back()));
  incidence.rows.resize(incidence.starts.back());
  parallel_chunks(sites, prepared.threads, [&](const Chunk& chunk) {
    std::uint32_t* next = incidence.rows.data() + incidence.starts[chunk.begin];
    for (auto site = static_cast<std::uint32_t>(chunk.begin); site < chunk.end; ++site) {
      prepared.arcs.for_each_arc(site, [&](std::uint32_t supplier, double) { *next++ = supplier; });
    }
  });
  return incidence;
}

// Beside its candidates, a site keeps the arcs with flow, and those that lately had some.
SiteLoad site_load(const PreparedProblem& prepared) {
  const double used =
      std::min(prepared.suppliers_to_a_site(), static_cast<double>(prepared.problem.supply.size()));
  return {prepared.candidates_per_site() + 1 + 2 * used, 1 + 2 * used};
}

SiteBlocks choose_blocks(const PreparedProblem& prepared, const Device& device, const Labels& given,
                         std::optional<Incidence>* full) {
  std::optional<Incidence> own;
  std::optional<Incidence>& incidence = full != nullptr ? *full : own;
  std::optional<std::vector<Point>> points;
  const Groups groups{prepared.arcs.demand_sites(),
                      [&]() -> const Incidence& {
                        return incidence ? *incidence : incidence.emplace(full_incidence(prepared));
                      },
                      [&]() -> const std::vector<Point>& {
                        return points ? *points : points.emplace(site_points(prepared));
                      }};
  // Merging puts places in an order of its own.
  const bool order_within =
      !prepared.is_tall() || prepared.problem.costs || prepared.warm_start != nullptr;
  const auto [method, all] = choose_partition(
      {groups, prepared.problem.demand, [&] { return nearest_suppliers(prepared); }, given,
       order_within, site_load(prepared)},
      prepared.options, device, prepared.options.method == "proximal" ? "bisection" : "community");

  SiteBlocks blocks{method, labels_of(all), all.count(), {}};
  BlockList& kept = blocks.with_demand;
  for (std::uint32_t block = 0; block < all.count(); ++block) {
    for (auto at = all.starts[block]; at < all.starts[block + 1]; ++at) {
      if (prepared.amounts.demand[all.sites[at]] > 0) kept.sites.push_back(all.sites[at]);
    }
    if (kept.sites.size() > kept.starts.back()) {
      kept.starts.push_back(static_cast<std::uint32_t>(kept.sites.size()));
    }
  }
  return blocks;
}

}  // namespace bdd::transport
