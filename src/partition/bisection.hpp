#pragma once

#include <cstdint>
#include <vector>

#include "bdd/problem.hpp"
#include "kernels/transport/shard.hpp"
#include "src/partition/labels.hpp"

namespace bdd {

// Cuts the sites into `blocks` parts of equal size by halving them along their longest side again
// and again. With `order_within`, neighbours in a block stay near in the list.
BlockList bisect(const std::vector<Point>& points, const std::vector<std::uint32_t>& sites,
                 std::size_t blocks, int threads = 1, bool order_within = true);

// The list must hold every site.
Labels labels_of(const BlockList& list);

// Points for groups that have none: their distances, in hops, from three far-apart groups.
std::vector<Point> embed(const Incidence& incidence);

}  // namespace bdd
