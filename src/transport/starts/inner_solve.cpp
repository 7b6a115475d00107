#include "src/transport/starts/inner_solve.hpp"

#include <utility>

#include "src/transport/blocks.hpp"
#include "src/transport/proximal.hpp"
#include "src/transport/starts/mirrored_start.hpp"
#include "src/transport/starts/warm_start.hpp"

namespace bdd::transport {
namespace {

struct InnerSolve {
  InnerSolve(const TransportProblem& problem, const ArcSource& arcs, StateMap to_outer_state,
             const PreparedProblem& outer, Monitor& outer_monitor)
      : monitor(options, outer_monitor, std::move(to_outer_state)),
        prepared(problem, arcs, options_like(outer), monitor.limits(), outer.tuning) {
    prepared.first_unmet_cost = prepared.moderate_unmet_cost = outer.moderate_unmet_cost;
    prepared.tuning.finish.part_left_to_enter = outer.tuning.starts.left_on_a_level;
    // Places are merged all the way down, the larger side first.
    if (!problem.costs) prepared.tuning.starts.min_sites_to_a_supplier = 0;
  }

  const SolveOptions& options_like(const PreparedProblem& outer) {
    options.threads = outer.options.threads;
    options.simd = outer.options.simd;
    options.unmet_cost = outer.moderate_unmet_cost;
    return options;
  }

  SolveOptions options;
  Monitor monitor;
  PreparedProblem prepared;
};

InnerResult result_of(Status status, const Incumbent& incumbent) {
  return {incumbent.state(), status == Status::optimal ? std::nullopt : std::optional(status)};
}

}  // namespace

InnerResult solve_inner(const TransportProblem& problem, const WarmStart* hint,
                        StateMap to_outer_state, const PreparedProblem& outer, const Device& device,
                        Monitor& monitor) {
  const auto arcs = arcs_of(problem, outer.threads);
  InnerSolve inner(problem, *arcs, std::move(to_outer_state), outer, monitor);
  inner.options.warm_start = hint;
  const PreparedProblem& prepared = inner.prepared;
  if (prepared.amounts.total_demand == 0) return {};
  const auto suppliers = static_cast<double>(problem.supply.size());
  if (!problem.costs && problem.supply.size() >= prepared.tuning.starts.min_merged_sites &&
      suppliers >
          prepared.tuning.starts.mirrored_level * static_cast<double>(problem.demand.size()))
    return solve_mirrored(prepared, device, inner.monitor);

  const BlockList blocks = choose_blocks(prepared, device, {}).with_demand;
  Incumbent incumbent(prepared);
  return result_of(solve_proximal(prepared, device, blocks, incumbent, inner.monitor), incumbent);
}

std::vector<ExactFlow> finish_at_moderate_cost(Start& start, const PreparedProblem& outer,
                                               const BlockList& blocks, Monitor& monitor) {
  InnerSolve inner(outer.problem, outer.arcs, {}, outer, monitor);
  inner.prepared.tuning.finish.part_left_to_enter = outer.tuning.starts.left_before_max_flow;
  Incumbent incumbent(inner.prepared);
  const InnerResult finished =
      result_of(finish_from(start, inner.prepared, incumbent, inner.monitor).value(), incumbent);
  start.point = warm_iterate(outer, blocks.sites, finished.state, 0);
  start.stop = finished.stop;
  monitor.end_phase("finish");
  return incumbent.flows();
}

}  // namespace bdd::transport
