// The rules as a flow network. Flow runs from suppliers to sites, as in the plain finish:
//
//   budget -> supplier     its extra capacity, at that cost; the budget's rest goes to the root
//   supplier -> root       its slack, up to the capacity less the least load
//   port -> supplier       what a group leaves of its limit. The port holds that much of the
//                          supplier's capacity, and the group's sites take from it.
//
// An arc at a fine lets each least load and group limit be broken, so there is always a flow.
#pragma once

#include "bdd/options.hpp"
#include "src/network/basis.hpp"
#include "src/planning/group_pricing.hpp"

namespace bdd::planning {

// What the nodes and arcs stand for.
struct NetworkMap {
  using Node = Network::Node;

  // A site whose choice is clear rests: it has no node, and is a fixed load on one supplier.
  struct Site {
    Node node = Network::kRoot;  // While it rests, or has no demand.
    std::uint32_t supplier = 0;
    double cost = 0;
  };
  struct Way {
    std::uint32_t arc, site, supplier;
    double cost;
  };

  Node source_of(const RuleIndex& index, std::uint32_t site, std::uint32_t supplier) const {
    const std::uint32_t limit = index.group_limit(site, supplier);
    return limit == RuleIndex::kNone ? suppliers[supplier] : ports[limit];
  }

  std::vector<Site> sites;
  std::vector<Node> suppliers, ports;
  Node budget = Network::kRoot;
  std::vector<Way> ways;
  std::vector<std::uint32_t> unmet_arcs, fined_arcs;
  std::vector<bool> has_limited_pair;  // By pair limit.
};

struct NetworkCosts {
  double unmet, fine;
  // Only to find out what can be served and filled. No group limit may then be broken.
  bool travel_is_free = false;
};

// Guesses the optimal tree from any flows and supplier prices.
TreeGuess guess_tree(const RuledProblem& ruled, const WarmStart& start, const NetworkCosts& costs,
                     NetworkMap& map);

}  // namespace bdd::planning
