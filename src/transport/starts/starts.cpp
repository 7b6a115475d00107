#include "src/transport/starts/starts.hpp"

#include <algorithm>

#include "src/base/sum.hpp"
#include "src/transport/finish/finish.hpp"
#include "src/transport/starts/merged_start.hpp"
#include "src/transport/starts/mirrored_start.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// About what starting afresh costs.
std::uint64_t pivot_budget(const Tuning::Starts& tuning, std::uint64_t sites,
                           std::uint64_t suppliers) {
  const auto [fewer, more] = std::minmax(sites, suppliers);
  return std::min(more, tuning.pivots_per_node * fewer) + tuning.spare_pivots;
}

}  // namespace

Start warm_start(const PreparedProblem& prepared, const BlockList& blocks) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const int candidates = prepared.is_tall() ? tuning.refined_candidates : tuning.warm_candidates;
  // Favourite arcs are stored site by site, and need no neighbours to be found quickly.
  std::vector<std::uint32_t> by_site;
  const bool in_order = prepared.arcs.favourites() != nullptr;
  for (std::uint32_t site = 0; in_order && site < prepared.amounts.demand.size(); ++site) {
    if (prepared.amounts.demand[site] > 0) by_site.push_back(site);
  }
  return {
      "warm",
      warm_iterate(prepared, in_order ? by_site : blocks.sites, *prepared.warm_start, candidates),
      prepared.first_unmet_cost};
}

std::optional<Status> finish_from(const Start& start, const PreparedProblem& prepared,
                                  Incumbent& incumbent, Monitor& monitor,
                                  std::uint64_t most_pivots) {
  std::optional<Status> status = start.stop;
  if (status) {
    incumbent.repair(start.point.arcs, prepared.limits.with_grace());
    monitor.end_phase("repair");
  } else {
    status =
        try_to_finish(prepared, start.point, start.unmet_cost, incumbent, monitor, most_pivots);
  }
  if (!status) return status;
  // If no pass has given a bound, the check takes one from these prices.
  if (status != Status::optimal)
    incumbent.consider_prices(start.point.supplier_prices, start.unmet_cost, 0);
  monitor.summary().start = start.name;
  return status;
}

std::optional<Start> start_and_settle(PreparedProblem& prepared, const Device& device,
                                      const std::function<const BlockList&()>& blocks,
                                      Monitor& monitor) {
  std::optional<Start> start;
  if (prepared.needs_feasibility() && prepared.is_tall() && prepared.amounts.total_demand > 0) {
    start = prepared.warm_start != nullptr ? warm_start(prepared, blocks())
                                           : merged_start(prepared, device, blocks(), monitor);
  }
  std::vector<ExactFlow> plan;
  if (start) {
    const bool is_short = !start->stop && sum_of(start->point.unmet) > 0;
    plan = is_short ? finish_at_moderate_cost(*start, prepared, blocks(), monitor)
                    : exact_flows(start->point.arcs, prepared.amounts);
  }
  prepared.settle_feasibility(plan);
  monitor.end_phase("prepare");
  return start;
}

std::optional<Status> finish_from_a_start(const PreparedProblem& prepared, const Device& device,
                                          const BlockList& blocks, Incumbent& incumbent,
                                          Monitor& monitor) {
  if (prepared.options.finish_after) return std::nullopt;
  const Tuning::Starts& tuning = prepared.tuning.starts;
  if (prepared.warm_start != nullptr) {
    const Start start = warm_start(prepared, blocks);
    const auto budget = pivot_budget(tuning, blocks.sites.size(), prepared.open_capacity.size());
    if (const auto status = finish_from(start, prepared, incumbent, monitor, budget)) return status;
  }
  if (const WarmStart* given = prepared.options.warm_start; given != prepared.warm_start) {
    // Prices alone come from a checkpoint, whose bound should not be lost.
    if (given->flows.empty())
      incumbent.consider_prices(start_prices(prepared, given), prepared.first_unmet_cost);
    monitor.summary().start = "cold";
  }
  std::optional<Start> start = mirrored_start(prepared, device, blocks, monitor);
  if (!start && merging_pays(prepared, blocks))
    start = merged_start(prepared, device, blocks, monitor);
  return start ? finish_from(*start, prepared, incumbent, monitor) : std::nullopt;
}

}  // namespace bdd::transport
