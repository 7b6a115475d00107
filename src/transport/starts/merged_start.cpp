#include "src/transport/starts/merged_start.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/partition/bisection.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/shard_input.hpp"
#include "src/transport/starts/starts.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// Each "block" of the list is a group of sites that are merged.
using SiteGroups = BlockList;

bool is_worth_merging(const PreparedProblem& prepared, std::size_t sites) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  return sites >= std::max(tuning.min_merged_sites,
                           tuning.min_merged_sites_to_a_supplier * prepared.open_capacity.size()) &&
         sum_of(prepared.problem.demand.amounts) >=
             tuning.min_merged_load * sum_of(prepared.open_capacity);
}

// Sites with the same two cheapest suppliers, and about the same margin between them, lie close.
SiteGroups group_by_costs(const PreparedProblem& prepared, const BlockList& blocks,
                          std::size_t size) {
  const cpu::Pricer pricer = prepared.pricer(std::vector<double>(prepared.open_capacity.size(), 0));
  std::vector<std::tuple<std::uint64_t, double, std::uint32_t>> keys(blocks.sites.size());
  parallel_chunks(keys.size(), prepared.threads, [&](const Chunk& chunk) {
    for (std::size_t at = chunk.begin; at < chunk.end; ++at) {
      Candidate best[2] = {};
      pricer.cheapest(blocks.sites[at], kInfinity, 2, best);
      keys[at] = {std::uint64_t{best[0].supplier} << 32 | best[1].supplier,
                  best[1].cost - best[0].cost, blocks.sites[at]};
    }
  });
  std::sort(keys.begin(), keys.end());
  SiteGroups groups;
  for (std::uint32_t end = 1; end <= keys.size(); ++end) {
    groups.sites.push_back(std::get<2>(keys[end - 1]));
    if (end == keys.size() || end - groups.starts.back() == size ||
        std::get<0>(keys[end]) != std::get<0>(keys[end - 1]))
      groups.starts.push_back(end);
  }
  return groups;
}

// The member that is nearest to the group's centre of demand, or else the middle one.
std::uint32_t stand_in_of(const std::uint32_t* first, const std::uint32_t* last,
                          const std::vector<double>& demand, double total,
                          const std::vector<Point>& points) {
  if (points.empty()) return first[(last - first) / 2];
  Point centre{};
  for (const std::uint32_t* site = first; site != last; ++site) {
    for (double Point::*axis : {&Point::x, &Point::y, &Point::z})
      centre.*axis += demand[*site] / total * (points[*site].*axis);
  }
  const auto away = [&](std::uint32_t site) {
    const Point& at = points[site];
    return std::abs(at.x - centre.x) + std::abs(at.y - centre.y) + std::abs(at.z - centre.z);
  };
  return *std::min_element(first, last, [&](auto a, auto b) { return away(a) < away(b); });
}

// Each group has the arcs of its stand-in.
TransportProblem merge(const PreparedProblem& prepared, const SiteGroups& groups,
                       const std::vector<Point>& points) {
  const TransportProblem& whole = prepared.problem;
  TransportProblem merged;
  std::vector<Arc> arcs;
  for (std::uint32_t group = 0; group < groups.count(); ++group) {
    const std::uint32_t *first = &groups.sites[groups.starts[group]],
                        *last = groups.sites.data() + groups.starts[group + 1];
    double total = 0;
    for (const std::uint32_t* site = first; site != last; ++site)
      total += whole.demand.amounts[*site];
    merged.demand.amounts.push_back(std::min(total, kLargestNumber));
    const std::uint32_t stand_in = stand_in_of(first, last, whole.demand.amounts, total, points);
    if (whole.geometry != Geometry::none)
      merged.demand.places.push_back(whole.demand.places[stand_in]);
    if (whole.costs)
      prepared.arcs.for_each_arc(stand_in, [&](std::uint32_t supplier, double cost) {
        arcs.push_back({group, supplier, cost});
      });
  }
  if (whole.costs) merged.costs.emplace(groups.count(), whole.supply.size(), std::move(arcs));
  merged.supply.amounts = prepared.open_capacity;
  merged.supply.places = whole.supply.places;
  merged.geometry = whole.geometry;
  merged.radius = whole.radius;
  merged.kilometres = whole.kilometres;
  return merged;
}

}  // namespace

bool merged_start(const PreparedProblem& prepared, ShardInput& input, Monitor& monitor) {
  const BlockList& blocks = input.blocks;
  const std::size_t size = prepared.tuning.starts.group_size;
  if (!input.start_flows.arcs.empty() || prepared.options.finish_after ||
      !is_worth_merging(prepared, blocks.sites.size()))
    return false;
  const std::vector<Point> points =
      prepared.problem.geometry == Geometry::none ? std::vector<Point>() : site_points(prepared);
  const SiteGroups groups =
      points.empty()
          ? group_by_costs(prepared, blocks, size)
          : bisect(points, blocks.sites, divide_up(blocks.sites.size(), size), prepared.threads);
  if (2 * blocks.sites.size() < size * groups.count()) return false;  // Few sites are alike.
  const TransportProblem merged = merge(prepared, groups, points);
  // Each site gets its share of its group's flows.
  const auto to_sites = [&](WarmStart state) {
    std::vector<WarmStart::Flow> flows;
    for (const auto& [group, supplier, amount] : state.flows) {
      for (auto at = groups.starts[group]; at < groups.starts[group + 1]; ++at) {
        const std::uint32_t site = groups.sites[at];
        flows.push_back(
            {site, supplier,
             amount * (prepared.problem.demand.amounts[site] / merged.demand.amounts[group])});
      }
    }
    return WarmStart{std::move(state.prices), std::move(flows), {}};
  };
  const WarmStart from{input.start_prices, {}, {}};
  const TransportResult solved = solve_inner(merged, &from, to_sites, prepared, monitor);
  WarmStart state = state_of(solved.flows, solved.supplier_prices);
  monitor.summary().start = "merged";
  start_from(warm_iterate(prepared, blocks, to_sites(std::move(state)), 0), input);
  return true;
}

}  // namespace bdd::transport
