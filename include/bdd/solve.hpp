#pragma once

#include <string>
#include <vector>

#include "bdd/linear_program.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"
#include "bdd/result.hpp"

namespace bdd {

/// Solves a transportation problem: exactly, unless the options give a gap or the paper's method.
///
/// Every outcome is a status, and is checked on the original problem in float64 first:
/// - `optimal`: each row holds to 1e-9 of its amount, and the prices prove a bound within 1e-9 of
/// the
///   objective. Under the default method the plan is a vertex, and so whole where the amounts are.
/// - `gap_reached`: the same for the gap that was asked for.
/// - `infeasible`: `shortage` names sites that need more than all the capacity in their reach. It
/// cannot
///   occur with an unmet cost or `serve_max`.
/// - The others: the best plan and bound so far. `objective` is empty if that plan does not serve
/// enough.
///
/// Unless a time limit or an interrupt ends it, the result on the CPU does not depend on the clock,
/// the number of threads or the instruction set.
///
/// The problem and the options are only read, and must stay as they are until it returns. Any
/// number of solves may run at once, also on one problem. It never prints or exits, and the only
/// file that it reads is a partition that the options name.
///
/// Throws InputError for a bad problem, option or partition file, or if memory would not suffice;
/// DeviceError under `no_fallback`; Error if a result fails its own check; and whatever a callback
/// throws.
TransportResult solve(const TransportProblem& problem, const SolveOptions& options = {});

/// Solves a linear program, under the same terms. One that is a flow network takes an exact path.
/// Any other is solved by a first-order method, which the simplex method finishes if the model is
/// small, the rounds stall or `vertex` asks for it:
/// - `optimal`: the gap and both residuals are at most 1e-6, or a smaller `gap`.
/// - `infeasible`, `unbounded`: `ray` holds the proof.
///
/// docs/linear-programs.md defines the residuals. `unmet_cost` and `serve_max` are an InputError
/// here.
LpResult solve(const LinearProgram& program, const SolveOptions& options = {});

/// Checks every claim of a result from scratch, visiting each arc or entry with plain float64 code.
/// Returns what does not hold, in words; nothing if the result is sound. Any result may be passed,
/// but a problem that is not valid is an InputError. Zero threads are all.
std::vector<std::string> verify(const TransportProblem& problem, const TransportResult& result,
                                int threads = 0);
std::vector<std::string> verify(const LinearProgram& program, const LpResult& result);

}  // namespace bdd
