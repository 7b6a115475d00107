#pragma once

#include "kernels/lp/shard.hpp"
#include "src/lp/scaling.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

struct Placement {
  Layout layout;
  std::vector<std::uint32_t> position_of_column,
      position_of_row;  // A border row's is its first copy's.
};

// Lays a scaled model out in blocks, at a scaled point.
Placement place(const Scaled& scaled, const Labels& block_of_column, const Point& start);

}  // namespace bdd::lp
