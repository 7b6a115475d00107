// Starts that may lie a few pivots from the optimum, so that the finish can do without rounds.
#pragma once

#include <optional>

#include "src/decompose/monitor.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd::transport {

struct Start {
  WarmStart point;
  int candidates = 0;  // Each site's cheapest arcs that join those with flow.
  bool must_finish =
      false;  // Otherwise the finish gives up once it has cost as much as starting afresh.
  std::optional<Status> stop{};  // If a limit cut its making short.
};

// Each of these is empty for a problem that is not of its kind.

// The user's earlier flows and prices.
std::optional<Start> warm_start(const PreparedProblem& prepared, const BlockList& blocks,
                                Monitor& monitor);
// Where each site needs very many suppliers, a few arcs a site hold no plan. This solves the
// problem with the two sides exchanged, which has the same best flows.
std::optional<Start> mirrored_start(const PreparedProblem& prepared, const BlockList& blocks,
                                    Monitor& monitor);
// With very many sites to a supplier, a pivot moves a huge subtree, yet most sites have a clear
// favourite. So a sample gives rough prices, and only the sites that are then in doubt are solved
// for.
std::optional<Start> sampled_start(const PreparedProblem& prepared, const BlockList& blocks,
                                   Monitor& monitor);

// Tries them in that order, and names the one that led to the end in the summary. Returns nothing
// if none did, and the rounds must run.
std::optional<Status> finish_from_a_start(const PreparedProblem& prepared, const BlockList& blocks,
                                          Incumbent& incumbent, Monitor& monitor);

// Solves a problem that helps the prepared one, on the CPU, with unmet demand at its first cost.
// `from` may be null, and `to_outer_state` turns its checkpoints into the prepared problem's.
TransportResult solve_inner(const TransportProblem& problem, const WarmStart* from,
                            StateMap to_outer_state, const PreparedProblem& prepared,
                            Monitor& monitor);

inline std::optional<Status> stop_of(const TransportResult& inner) {
  return inner.status == Status::optimal ? std::nullopt : std::optional(inner.status);
}

}  // namespace bdd::transport
