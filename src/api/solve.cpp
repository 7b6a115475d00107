#include "bdd/solve.hpp"

#include <fmt/format.h>

#include <cmath>

#include "bdd/error.hpp"
#include "src/api/given_blocks.hpp"
#include "src/base/memory.hpp"
#include "src/lp/solve.hpp"
#include "src/lp/verify.hpp"
#include "src/model/options.hpp"
#include "src/model/recognise.hpp"
#include "src/transport/solve.hpp"

namespace bdd {
namespace {

// The model as given, presolved and scaled, and its layout in both directions.
constexpr double kBytesPerEntry = 110, kBytesPerLine = 400;

// Empty if the exact method's answer is not one for the program, as when the two disagree on
// whether a shortage within the rounding of the data is one.
std::optional<LpResult> solve_as_transport(const LinearProgram& program, const LinearProgram& model,
                                           Recognised network, const Labels& given,
                                           SolveOptions options) {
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
    network.set_regions(given);
    options.partition = "regions";
  }
  WarmStart start;
  if (options.warm_start != nullptr) {
    const lp::Point point = lp::start_of(program, model, options.warm_start);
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
  lp::Incumbent incumbent;
  if (solved.shortage) {
    incumbent.ray = network.ray_of(*solved.shortage);
  } else {
    incumbent.point = {network.values_of(solved),
                       network.prices_of(solved.demand_prices, solved.supplier_prices)};
  }
  try {
    lp::conclude(program, model, std::move(incumbent), result);
  } catch (const Error&) {
    return std::nullopt;
  }
  return result;
}

}  // namespace

TransportResult solve(const TransportProblem& problem, const SolveOptions& asked) {
  const SolveOptions options = with_default_gap(asked);
  TransportResult result;
  Monitor monitor(options, result);
  validate(options);
  validate(problem);
  transport::solve(problem, read_given_blocks(problem, options), options, monitor, result);
  monitor.end_solve();
  return result;
}

LpResult solve(const LinearProgram& program, const SolveOptions& asked) {
  const SolveOptions options = with_default_gap(asked);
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
  const Labels given = read_given_blocks(program, options);
  result.device = "cpu";
  result.message = lp::crossed_bounds(program);
  if (!result.message.empty()) {
    result.status = Status::infeasible;
  } else {
    // A table of blocks or groups names variables, which the exact path cannot keep apart.
    const bool by_variable = !program.groups.empty() || (!is_partition_name(options.partition) &&
                                                         !is_dec_file(options.partition));
    if (auto network = options.general || by_variable ? std::nullopt : recognise(model)) {
      if (auto exact = solve_as_transport(program, model, std::move(*network), given, options)) {
        monitor.adopt_phases(exact->seconds);
        return *std::move(exact);
      }
    }
    lp::solve(program, model, given, options, monitor, result);
  }
  monitor.end_phase("check");
  monitor.end_solve();
  return result;
}

}  // namespace bdd
