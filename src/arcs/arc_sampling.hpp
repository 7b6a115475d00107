#pragma once

#include "kernels/arcs.hpp"
#include "src/model/table_rows.hpp"

namespace bdd {

constexpr std::size_t kMinSampledArcs = 16;

// Draws about one in `stride` of each demand site's arcs, spread evenly over its row, but no fewer
// than about the above. It visits only the arcs that it draws.
TableRows sample_arcs(const ArcsView& arcs, std::size_t stride, int threads);

ArcsView view_of(const TableRows& part, ArcsView whole);

}  // namespace bdd
