#include "src/transport/starts/contended_start.hpp"

#include <algorithm>

#include "kernels/cpu/pricing/pricer.hpp"
#include "src/arcs/arc_sampling.hpp"

namespace bdd::transport {
namespace {

double estimate_arcs(const ArcSource& arcs) {
  const std::uint32_t stride = 1 + arcs.demand_sites() / 24;
  double count = 0;
  for (std::uint32_t site = 0; site < arcs.demand_sites(); site += stride) {
    arcs.for_each_arc(site, [&](std::uint32_t, double) { count += stride; });
  }
  return count;
}

}  // namespace

bool is_contended(const PreparedProblem& prepared, const ShardInput& input) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const std::vector<std::uint32_t>& sites = input.blocks.sites;
  if (sites.size() < tuning.min_contended_sites) return false;
  const cpu::Pricer pricer = prepared.pricer(prepared.with_closed_priced_out(input.start_prices));
  const std::size_t stride = 1 + sites.size() / tuning.contention_sample;
  std::vector<double> loads(input.arcs.suppliers, 0);
  std::vector<WorkingArc> asked;
  for (std::size_t at = 0; at < sites.size(); at += stride) {
    Candidate candidates[kMaxCandidates];
    const int found =
        pricer.cheapest(sites[at], input.unmet_cost, input.candidates_per_site, candidates);
    for (int k = 0; k < found; ++k) {
      const double load = input.demand[sites[at]] * static_cast<double>(stride) / found;
      asked.push_back({sites[at], candidates[k].supplier, candidates[k].cost, load});
      loads[candidates[k].supplier] += load;
    }
  }
  double from_others = 0, capacity = 0;
  for (const WorkingArc& arc : asked) {
    from_others += loads[arc.supplier] - arc.flow;
    capacity += input.capacity[arc.supplier];
  }
  return from_others > tuning.contention * capacity;
}

ArcLevels sampled_levels(const PreparedProblem& prepared) {
  const Tuning::Starts& tuning = prepared.tuning.starts;
  const double short_rows = 2.0 * kMinSampledArcs * prepared.arcs.demand_sites();
  double arcs = estimate_arcs(prepared.arcs);
  std::size_t stride =
      std::max(tuning.first_arc_stride, static_cast<std::size_t>(arcs / tuning.max_sampled_arcs));
  ArcLevels levels;
  for (; arcs > short_rows; stride = tuning.next_arc_stride) {
    const CostTable sample =
        sample_arcs(levels.empty() ? prepared.arcs : *levels.back(), stride, prepared.threads);
    levels.push_back(table_arcs(sample, std::nullopt));
    arcs = static_cast<double>(sample.arcs());
  }
  return levels;
}

}  // namespace bdd::transport
