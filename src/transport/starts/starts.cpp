#include "src/transport/starts/starts.hpp"

#include <algorithm>

#include "src/transport/finish.hpp"
#include "src/transport/solve.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

// About what starting afresh costs. Where one side is far larger, each pivot moves a huge subtree.
std::uint64_t pivot_budget(const Tuning::Starts& tuning, std::uint64_t sites,
                           std::uint64_t suppliers) {
  const auto [fewer, more] = std::minmax(sites, suppliers);
  return std::min(more, tuning.pivots_per_node * fewer) + tuning.spare_pivots;
}

}  // namespace

std::optional<Status> finish_from_a_start(const PreparedProblem& prepared, const BlockList& blocks,
                                          Incumbent& incumbent, Monitor& monitor) {
  constexpr std::pair<const char*, decltype(&warm_start)> kStarts[] = {
      {"warm", warm_start}, {"mirrored", mirrored_start}, {"sampled", sampled_start}};
  if (prepared.options.finish_after) return std::nullopt;
  const std::string before = monitor.summary().start;
  for (const auto& [name, make] : kStarts) {
    const std::optional<Start> start = make(prepared, blocks, monitor);
    if (!start) continue;
    monitor.summary().start = name;
    const Iterate point = warm_iterate(prepared, blocks, start->point, start->candidates);
    if (start->stop) {
      incumbent.repair(point.arcs, prepared.limits.with_grace());
      monitor.end_phase("repair");
      return start->stop;
    }
    const std::uint64_t budget = start->must_finish
                                     ? UINT64_MAX
                                     : pivot_budget(prepared.tuning.starts, blocks.sites.size(),
                                                    prepared.open_capacity.size());
    if (const auto status =
            try_to_finish(prepared, point, prepared.first_unmet_cost, incumbent, monitor, budget))
      return status;
  }
  monitor.summary().start = before;
  return std::nullopt;
}

TransportResult solve_inner(const TransportProblem& problem, const WarmStart* from,
                            StateMap to_outer_state, const PreparedProblem& prepared,
                            Monitor& monitor) {
  SolveOptions options;
  options.device = "cpu";
  options.threads = prepared.options.threads;
  options.simd = prepared.options.simd;
  options.unmet_cost = std::min(prepared.first_unmet_cost, kLargestNumber);
  options.warm_start = from;
  Summary& summary = monitor.summary();
  const std::string start = summary.start;
  Monitor inner(options, monitor, std::move(to_outer_state));
  TransportResult result;
  solve(problem, {}, options, inner, result, prepared.tuning);
  summary.start = start;
  summary.border_rows = 0;  // Those were of other blocks.
  monitor.end_phase("sampling");
  return result;
}

}  // namespace bdd::transport
