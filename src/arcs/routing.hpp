#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bdd/problem.hpp"

namespace bdd {

struct RoadNetwork {
  struct Link {
    std::uint32_t from, to;
    double cost;
  };
  // Where a site joins the network, and what the way there costs. An infinite one joins nothing.
  struct Access {
    std::uint32_t node;
    double cost = 0;
  };

  std::uint32_t nodes = 0;
  std::vector<Link> links;
  std::vector<Access> demand, supply;
};

// Each node's links, or with `backwards` those into it.
struct LinksByNode {
  struct Step {
    double cost;
    std::uint32_t node;
  };

  LinksByNode(const RoadNetwork& roads, bool backwards);

  std::vector<std::size_t> starts;
  std::vector<Step> steps;
};

// The cheapest path from each demand site to each supplier, where that is within the radius.
// Costs with up to six decimals add up exactly, so a path of just the radius counts.
CostTable route(RoadNetwork roads, std::optional<double> radius, int threads);

// Labels each node with one of the nodes that it can reach, and be reached from.
std::vector<std::uint32_t> strong_components(const RoadNetwork& roads);

}  // namespace bdd
