#include "bdd/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bdd/error.hpp"
#include "src/base/memory.hpp"
#include "src/io/programs/dec_file.hpp"
#include "src/lp/methods.hpp"
#include "src/lp/structure.hpp"
#include "src/lp/verify.hpp"
#include "src/model/options.hpp"
#include "src/model/recognise.hpp"

namespace bdd {
namespace {

using lp::Incumbent;

// The model as given, presolved and scaled, and its layout in both directions.
constexpr double kBytesPerEntry = 110, kBytesPerLine = 400;

// Fills in all that follows from the incumbent, and checks the status against it.
void conclude(const LinearProgram& program, const LinearProgram& model, Incumbent incumbent,
              LpResult& result) {
  result.ray = std::move(incumbent.ray);
  if (result.status == Status::infeasible) {
    if (result.message.empty()) result.message = lp::explain_ray(program, result);
  } else {
    const double sign = program.maximize ? -1 : 1;
    result.values = std::move(incumbent.point.values);
    for (const double price : incumbent.point.prices) result.duals.push_back(sign * price + 0.0);
    if (result.status == Status::unbounded) result.message = lp::explain_ray(program, result);
    lp::derive_figures(program, model, result);
  }
  const std::vector<std::string> faults = lp::check_status(program, model, result);
  if (faults.empty()) return;
  throw Error(fmt::format("internal error: the result '{}' did not pass its check: {}",
                          to_string(result.status), faults.front()));
}

lp::Point start_of(const LinearProgram& program, const LinearProgram& model,
                   const WarmStart* warm) {
  lp::Point point = lp::origin_of(model);
  if (warm == nullptr) return point;
  const auto usable = [](const std::vector<double>& list, std::size_t k) {
    return k < list.size() && std::isfinite(list[k]) ? list[k] : 0;
  };
  for (std::size_t j = 0; j < point.values.size(); ++j) {
    point.values[j] = std::clamp(usable(warm->values, j), model.lower[j], model.upper[j]);
  }
  for (std::size_t i = 0; i < point.prices.size(); ++i) {
    const double price = (program.maximize ? -1 : 1) * usable(warm->prices, i);
    point.prices[i] = std::isinf(price > 0 ? model.row_lower[i] : model.row_upper[i]) ? 0 : price;
  }
  return point;
}

// Empty if the exact method's answer is not one for the program, as when the two disagree on
// whether a shortage within the rounding of the data is one.
std::optional<LpResult> solve_as_transport(const LinearProgram& program, const LinearProgram& model,
                                           Recognised network, SolveOptions options) {
  const double sign = program.maximize ? -1 : 1;
  const auto in_own_terms = [&](Progress at) {
    for (auto* value : {&at.objective, &at.bound}) {
      if (*value) *value = sign * (**value + network.offset);
    }
    return at;
  };
  if (options.on_note) options.on_note("this is a transportation problem, so it is solved exactly");
  if (const auto show = options.on_progress) {
    options.on_progress = [=](const Progress& at) { show(in_own_terms(at)); };
  }
  const auto reference = options.reference_objective;
  if (reference) options.reference_objective = sign * *reference - network.offset;
  if (is_dec_file(options.partition)) {
    network.set_regions(read_dec(options.partition, program));
    options.partition = "regions";
  }
  WarmStart start;
  if (options.warm_start != nullptr) {
    const lp::Point point = start_of(program, model, options.warm_start);
    start = network.start_from(point.values, point.prices);
    options.warm_start = &start;
  }
  if (const auto save = options.on_checkpoint) {
    options.on_checkpoint = [&, save](const WarmStart& state) {
      std::vector<double> duals = network.prices_of({}, state.prices);
      for (double& dual : duals) dual *= sign;
      save({duals, {}, network.values_of(state)});
    };
  }
  const TransportResult solved = solve(network.problem, options);

  LpResult result;
  static_cast<Summary&>(result) = solved;
  result.transportation = true;
  result.reference_objective = reference;
  if (!network.problem.demand.regions.empty()) result.partition = "file";
  for (Progress& at : result.history) at = in_own_terms(at);
  result.message = solved.shortage ? "" : solved.message;
  result.block_of_variable = network.blocks_of(solved);
  Incumbent incumbent;
  if (solved.shortage) {
    incumbent.ray = network.ray_of(*solved.shortage);
  } else {
    incumbent.point = {network.values_of(solved),
                       network.prices_of(solved.demand_prices, solved.supplier_prices)};
  }
  try {
    conclude(program, model, std::move(incumbent), result);
  } catch (const Error&) {
    return std::nullopt;
  }
  return result;
}

Status run_method(const LinearProgram& program, const lp::PreparedProblem& prepared,
                  Incumbent& incumbent, Monitor& monitor) {
  const bool proximal = prepared.options.method == "proximal";
  try {
    return (proximal ? lp::solve_proximal : lp::solve_subgradient)(prepared, incumbent, monitor);
  } catch (const GpuFailure& failure) {
    return monitor.device_failed(failure);
  } catch (const lp::UnboundedBlock& block) {
    throw InputError(fmt::format(
        "--method subgradient: block {} is unbounded once the border rows are dualized. Give "
        "'{}' and the like finite bounds, or use --method proximal",
        block.block, program.all_variable_names()[block.variable]));
  }
}

}  // namespace

LpResult solve(const LinearProgram& program, const SolveOptions& given) {
  const SolveOptions options = with_default_gap(given);
  LpResult result;
  Monitor monitor(options, result, {program.maximize ? -1.0 : 1.0, 1});
  validate(options);
  validate(program);
  if (options.unmet_cost || options.serve_max) {
    throw InputError("--unmet-cost and --serve-max are for site tables and their .bin files");
  }
  const SparseMatrix& matrix = program.matrix;
  require_memory(kBytesPerEntry * static_cast<double>(matrix.values.size()) +
                     kBytesPerLine * (static_cast<double>(matrix.rows) + matrix.columns()),
                 "the solve");
  const LinearProgram model = as_minimisation(program);
  Incumbent incumbent;
  result.device = "cpu";
  result.message = lp::crossed_bounds(program);
  if (!result.message.empty()) {
    result.status = Status::infeasible;
  } else {
    // A table of blocks or groups names variables, which the exact path cannot keep apart.
    const bool by_variable = !program.groups.empty() || (!is_partition_name(options.partition) &&
                                                         !is_dec_file(options.partition));
    if (auto network = options.general || by_variable ? std::nullopt : recognise(model)) {
      if (auto exact = solve_as_transport(program, model, std::move(*network), options)) {
        monitor.adopt_phases(exact->seconds);
        return *std::move(exact);
      }
    }
    Device device(options);
    monitor.end_phase("prepare");
    lp::Structure structure =
        device.with_fallback([&] { return lp::structure_for_solve(program, options, device); });
    const std::vector<bool> border = border_of(lp::incidence_of(model.matrix), structure.blocks);
    result.partition = structure.method;
    result.blocks = structure.count;
    result.border_rows = std::count(border.begin(), border.end(), true);
    monitor.end_phase("partition");
    result.status = device.with_fallback([&] {
      incumbent = {start_of(program, model, options.warm_start), {}};
      return run_method(program, {model, structure.blocks, options, device}, incumbent, monitor);
    });
    result.device = device.name();
    result.block_of_variable = std::move(structure.blocks);
  }
  conclude(program, model, std::move(incumbent), result);
  monitor.end_phase("check");
  monitor.end_solve();
  return result;
}

}  // namespace bdd
