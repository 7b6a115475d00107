#pragma once

#include <algorithm>
#include <cstring>

#include "src/network/basis.hpp"

namespace bdd {

// How well an arc would suit the tree; the best has the lowest rank. Seven bits of the flow or
// reduced cost are enough, and allow a counting sort.
using Rank = std::uint16_t;
constexpr Rank kOnlyWay = 0, kFirstIdleRank = 0x8000;

inline Rank rank_of(double flow, double reduced_cost) {
  const auto top_bits = [](double positive) {
    const auto value = static_cast<float>(std::min(1e38, positive));  // Also catches NaN.
    std::uint32_t bits = 0;
    std::memcpy(&bits, &value, sizeof bits);
    return static_cast<Rank>(bits >> 16);
  };
  return static_cast<Rank>(flow > 0
                               ? kFirstIdleRank - 1 - top_bits(flow)
                               : kFirstIdleRank + top_bits(reduced_cost > 0 ? reduced_cost : 0));
}

// The spanning tree of the lowest ranks, in a connected network.
std::vector<std::uint32_t> choose_tree_arcs(const Network& network, std::size_t nodes,
                                            const std::vector<Rank>& ranks);

}  // namespace bdd
