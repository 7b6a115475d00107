#include "bdd/solve.hpp"

#include "bdd/error.hpp"
#include "src/api/given_blocks.hpp"
#include "src/api/solve_as_flow.hpp"
#include "src/api/solve_as_transport.hpp"
#include "src/base/memory.hpp"
#include "src/lp/solve.hpp"
#include "src/lp/verify.hpp"
#include "src/model/options.hpp"
#include "src/planning/solve.hpp"

namespace bdd {
namespace {

// The model as a minimisation and presolved, and a working set of all of it.
constexpr double kBytesPerEntry = 60, kBytesPerLine = 200;

// Returns false if the program is no network, or the options rule the exact path out.
bool solve_exactly(const LinearProgram& program, const LinearProgram& model, const Labels& given,
                   const SolveOptions& options, Monitor& monitor, LpResult& result) {
  // A table of blocks or groups names variables, which the exact path cannot keep apart.
  const bool by_variable = !program.groups.empty() || !(is_partition_name(options.partition) ||
                                                        is_dec_file(options.partition));
  if (options.general || by_variable) return false;
  // The transportation path stops at a gap with a plan that is no vertex.
  const bool stops_short = options.vertex && options.gap > 0.0;
  if (!stops_short && solve_as_transport(program, model, given, options, monitor, result))
    return true;
  return !asks_for_rounds(options) && solve_as_flow(program, model, options, monitor, result);
}

}  // namespace

TransportResult solve(const TransportProblem& problem, const SolveOptions& asked) {
  const SolveOptions options = with_default_gap(asked);
  TransportResult result;
  Monitor monitor(options, result);
  validate(options);
  validate(problem);
  result.warnings = problem.warnings;
  planning::solve(problem, read_given_blocks(problem, options), options, monitor, result);
  monitor.end_solve();
  return result;
}

LpResult solve(const LinearProgram& program, const SolveOptions& asked) {
  const SolveOptions options = with_default_gap(asked);
  LpResult result;
  Monitor monitor(options, result);
  validate(options);
  validate(program);
  monitor.set_terms(lp::caller_terms(program));
  result.warnings = program.warnings;
  if (options.unmet_cost || options.serve_max) {
    throw InputError("--unmet-cost and --serve-max are for site tables and their .bin files");
  }
  if (options.vertex && !is_linear(program)) throw InputError("--vertex needs a linear objective");
  const SparseMatrix& matrix = program.matrix;
  require_memory(kBytesPerEntry * static_cast<double>(matrix.values.size()) +
                     kBytesPerLine * (static_cast<double>(matrix.rows) + matrix.columns()),
                 "the solve");
  const Minimisation minimisation(program);
  const LinearProgram& model = minimisation.model();
  const LinkedLabels given = read_given_blocks(program, options);
  result.device = "cpu";
  result.message = lp::crossed_bounds(program);
  if (!result.message.empty()) {
    result.status = Status::infeasible;
  } else if (!solve_exactly(program, model, given.labels, options, monitor, result)) {
    lp::solve(program, model, given, options, monitor, result);
  }
  monitor.end_phase("check");
  monitor.end_solve();
  return result;
}

}  // namespace bdd
