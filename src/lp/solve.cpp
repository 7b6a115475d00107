#include "src/lp/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/lp/structure.hpp"
#include "src/lp/verify.hpp"

namespace bdd::lp {
namespace {

Status run_method(const LinearProgram& program, const PreparedProblem& prepared,
                  Incumbent& incumbent, Monitor& monitor) {
  const bool proximal = prepared.options.method == "proximal";
  try {
    return (proximal ? solve_proximal : solve_subgradient)(prepared, incumbent, monitor);
  } catch (const GpuFailure& failure) {
    return monitor.device_failed(failure);
  } catch (const UnboundedBlock& block) {
    throw InputError(fmt::format(
        "--method subgradient: block {} is unbounded once the border rows are dualized. Give "
        "'{}' and the like finite bounds, or use --method proximal",
        block.block, program.all_variable_names()[block.variable]));
  }
}

}  // namespace

std::optional<std::string> conclude(const LinearProgram& program, const LinearProgram& model,
                                    Incumbent incumbent, LpResult& result) {
  result.ray = std::move(incumbent.ray);
  result.finish = std::move(incumbent.finish);
  result.vertex = incumbent.vertex;
  if (result.status == Status::infeasible) {
    if (result.message.empty()) result.message = explain_ray(program, result);
  } else {
    const double sign = program.maximize ? -1 : 1;
    result.values = std::move(incumbent.point.values);
    for (const double price : incumbent.point.prices) result.duals.push_back(sign * price + 0.0);
    if (result.status == Status::unbounded) result.message = explain_ray(program, result);
    result.cost_unit = cost_scale_of(model).unit;
    derive_figures(program, model, result);
  }
  const std::vector<std::string> faults = check_status(program, model, result);
  if (faults.empty()) return std::nullopt;
  return fmt::format("the result '{}' did not pass its check: {}", to_string(result.status),
                     faults.front());
}

CallerTerms caller_terms(const LinearProgram& program) {
  const double sign = program.maximize ? -1 : 1;
  return {sign, 0, cost_scale_of(program).least_objective, [sign](WarmStart state) {
            for (double& price : state.prices) price *= sign;
            return state;
          }};
}

Point start_of(const LinearProgram& program, const LinearProgram& model, const WarmStart* warm) {
  Point point = origin_of(model);
  if (warm == nullptr) return point;
  const auto usable = [](const std::vector<double>& list, std::size_t k) {
    return k < list.size() && std::isfinite(list[k]) ? list[k] : 0;
  };
  for (std::size_t j = 0; j < point.values.size(); ++j) point.values[j] = usable(warm->values, j);
  for (std::size_t i = 0; i < point.prices.size(); ++i) {
    point.prices[i] = (program.maximize ? -1 : 1) * usable(warm->prices, i);
  }
  return within_bounds(model, std::move(point));
}

void solve(const LinearProgram& program, const LinearProgram& model, const LinkedLabels& given,
           const SolveOptions& options, Monitor& monitor, LpResult& result, const Tuning& tuning) {
  Incumbent incumbent;
  Device device(options,
                tuning.step_seconds_for_an_entry * static_cast<double>(model.matrix.values.size()));
  monitor.end_phase("prepare");
  Structure structure;
  try {
    structure = device.with_fallback([&] {
      return structure_for_solve(program, given, options, device, monitor.limits(), tuning);
    });
  } catch (const LimitReached&) {
    structure = one_block(program);  // The method then stops at once, with its start.
  }
  // The paper's method dualizes rows only.
  if (options.method != "proximal") structure.blocks.linking.clear();
  result.partition = structure.method;
  result.blocks = structure.count;
  result.linking_variables = structure.blocks.linking.size();
  if (structure.count > 1) {
    const std::vector<bool> border =
        border_of(incidence_of(model.matrix), structure.blocks.marked());
    result.border_rows = std::count(border.begin(), border.end(), true);
  }
  monitor.end_phase("partition");
  result.status = device.with_fallback([&] {
    incumbent = {start_of(program, model, options.warm_start), {}};
    return run_method(program, {model, structure.blocks, options, device, tuning}, incumbent,
                      monitor);
  });
  result.device = device.name_of_worker();
  give_back_free_memory(sizeof(double) * model.matrix.values.size());
  result.block_of_variable = std::move(structure.blocks.labels);
  if (const auto fault = conclude(program, model, std::move(incumbent), result))
    throw Error("internal error: " + *fault);
}

}  // namespace bdd::lp
