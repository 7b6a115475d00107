#pragma once

#include "src/transport/starts/starts.hpp"

namespace bdd::transport {

struct InnerResult {
  WarmStart state;
  std::optional<Status> stop;  // If a limit cut the solve short.
};

// Nearly solves a problem that helps the outer one, with unmet demand at the moderate cost. Nothing
// is checked, as nothing is reported. `hint` may be null, or hold prices by which to merge a table.
// `to_outer_state` is for its checkpoints.
InnerResult solve_inner(const TransportProblem& problem, const WarmStart* hint,
                        StateMap to_outer_state, const PreparedProblem& outer, const Device& device,
                        Monitor& monitor);

// The same for the outer problem itself. Moves the start on to that plan, which it returns.
std::vector<ExactFlow> finish_at_moderate_cost(Start& start, const PreparedProblem& outer,
                                               const BlockList& blocks, Monitor& monitor);

}  // namespace bdd::transport
