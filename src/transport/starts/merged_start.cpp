#include "src/transport/starts/merged_start.hpp"

#include "src/partition/bisection.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/starts/inner_solve.hpp"
#include "src/transport/starts/refinement.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

std::optional<Start> refine_merged(const PreparedProblem& prepared, const Device& device,
                                   const BlockList& blocks, const WarmStart* hint,
                                   Monitor& monitor) {
  const WarmStart prices{start_prices(prepared, hint), {}, {}};
  const SiteGroups groups = group_sites(prepared, blocks, prices.prices);
  if (2 * groups.count() > blocks.sites.size()) return std::nullopt;
  const auto to_sites = [&](const WarmStart& state) {
    return state_of(refine(prepared, groups, state, 0).arcs, state.prices);
  };
  const bool hints = hint != nullptr && prepared.problem.costs;
  const InnerResult solved = solve_inner(merge_sites(prepared, groups), hints ? &prices : nullptr,
                                         to_sites, prepared, device, monitor);
  const int candidates = solved.stop ? 0 : prepared.tuning.starts.refined_candidates;
  return Start{"merged", refine(prepared, groups, solved.state, candidates),
               prepared.moderate_unmet_cost, solved.stop};
}

// As the rounds would count them: the suppliers on the working arcs of several blocks.
std::uint64_t count_border_rows(const Iterate& point, const BlockList& blocks) {
  constexpr std::uint32_t kUnseen = 0, kBorder = ~kUnseen;
  std::vector<std::uint32_t> block_of_site(point.unmet.size()),
      seen_in(point.supplier_prices.size(), kUnseen);
  for (std::uint32_t block = 0; block < blocks.count(); ++block) {
    for (auto at = blocks.starts[block]; at < blocks.starts[block + 1]; ++at)
      block_of_site[blocks.sites[at]] = block + 1;
  }
  for (const WorkingArc& arc : point.arcs) {
    std::uint32_t& seen = seen_in[arc.supplier];
    seen = seen == kUnseen || seen == block_of_site[arc.site] ? block_of_site[arc.site] : kBorder;
  }
  return static_cast<std::uint64_t>(std::count(seen_in.begin(), seen_in.end(), kBorder));
}

}  // namespace

bool merging_pays(const PreparedProblem& prepared, const BlockList& blocks) {
  return prepared.is_tall() ||
         (prepared.may_merge_places() &&
          width_in_groups(prepared, blocks) < prepared.tuning.starts.max_thin_width);
}

std::optional<Start> merged_start(const PreparedProblem& prepared, const Device& device,
                                  const BlockList& blocks, Monitor& monitor) {
  constexpr std::size_t kSitesInABlock = 1000;
  const std::size_t sites = blocks.sites.size();
  const bool is_table = prepared.problem.costs.has_value();
  std::optional<BlockList> compact;
  if (!is_table && prepared.asks_for_rounds())
    compact = bisect(site_points(prepared), blocks.sites, divide_up(sites, kSitesInABlock),
                     prepared.threads, false);
  const auto start_by = [&](const WarmStart* hint) {
    return refine_merged(prepared, device, compact ? *compact : blocks, hint, monitor);
  };
  std::optional<Start> start = start_by(prepared.options.warm_start);
  if (!start) return start;
  // Sites that are alike at one set of prices need not be at the optimal ones.
  const double arcs_to_a_site =
      static_cast<double>(start->point.arcs.size()) / static_cast<double>(sites);
  if (is_table && !start->stop && arcs_to_a_site > prepared.tuning.starts.misfit_arcs) {
    const WarmStart hint{start->point.supplier_prices, {}, {}};
    if (auto better = start_by(&hint)) start = std::move(better);
  }
  monitor.summary().border_rows = count_border_rows(start->point, blocks);
  monitor.end_phase("sampling");
  return start;
}

}  // namespace bdd::transport
