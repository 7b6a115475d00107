#pragma once

#include "src/arcs/arc_source.hpp"

namespace bdd {

constexpr std::size_t kMinSampledArcs = 16;

// Draws about one in `stride` of each demand site's arcs, spread evenly over its row, but no fewer
// than about the above. It visits only the arcs that it draws.
CostTable sample_arcs(const ArcSource& arcs, std::size_t stride, int threads);

}  // namespace bdd
