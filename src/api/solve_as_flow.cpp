#include "src/api/solve_as_flow.hpp"

#include "src/network/min_cost_flow.hpp"

namespace bdd {

bool solve_as_flow(const LinearProgram& program, const LinearProgram& model,
                   const SolveOptions& options, Monitor& monitor, LpResult& result) {
  const std::optional<RecognisedFlow> found = recognise_flow(model);
  if (!found) return false;
  if (options.on_note)
    options.on_note("this is a flow network, so it is solved exactly, on the CPU");
  monitor.end_phase("recognise");
  FlowSolution flow = min_cost_flow(found->network, monitor.limits(), threads_of(options));
  result.pivots += flow.pivots;
  monitor.end_phase("finish");

  // The arcs after the variables are the rows' activities.
  flow.flows.resize(model.cost.size());
  flow.ray.resize(std::min(flow.ray.size(), model.cost.size()));
  lp::Incumbent incumbent{{std::move(flow.flows), found->prices_of(flow.potentials)},
                          std::move(flow.ray)};
  if (flow.status == Status::infeasible) incumbent.ray = incumbent.point.prices;
  incumbent.point = lp::within_bounds(model, std::move(incumbent.point));
  incumbent.vertex = flow.status == Status::optimal;

  LpResult exact = result;
  exact.network = true;
  exact.status = flow.status;
  exact.partition = "none";
  exact.blocks = 1;
  exact.block_of_variable.assign(model.cost.size(), 0);
  if (const auto fault = lp::conclude(program, model, std::move(incumbent), exact)) {
    monitor.warn("solving it again as a general LP, since as a flow network " + *fault);
    return false;
  }
  result = std::move(exact);
  const auto in_models_terms = [&](std::optional<double> value) {
    return value && program.maximize ? -*value : value;
  };
  monitor.record(in_models_terms(result.objective), in_models_terms(result.bound), true);
  return true;
}

}  // namespace bdd
