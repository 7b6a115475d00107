// Starts that lie so few pivots from the optimum that the finish can do without rounds.
#pragma once

#include <functional>
#include <optional>

#include "src/decompose/device.hpp"
#include "src/decompose/monitor.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd::transport {

struct Start {
  const char* name;
  Iterate point;
  double unmet_cost;             // At which the point was made.
  std::optional<Status> stop{};  // If a limit cut its making short.
};

// From the prepared problem's warm start, which it must have.
Start warm_start(const PreparedProblem& prepared, const BlockList& blocks);

// Returns nothing if the finish would need more than `most_pivots`.
std::optional<Status> finish_from(const Start& start, const PreparedProblem& prepared,
                                  Incumbent& incumbent, Monitor& monitor,
                                  std::uint64_t most_pivots = UINT64_MAX);

// Settles the problem's feasibility. A tall one gets its start first, which leaves the maximum flow
// little to do.
std::optional<Start> start_and_settle(PreparedProblem& prepared, const Device& device,
                                      const std::function<const BlockList&()>& blocks,
                                      Monitor& monitor);

// Tries the warm, the mirrored and the merged start. Returns nothing if the rounds must run.
std::optional<Status> finish_from_a_start(const PreparedProblem& prepared, const Device& device,
                                          const BlockList& blocks, Incumbent& incumbent,
                                          Monitor& monitor);

}  // namespace bdd::transport
