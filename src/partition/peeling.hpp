#pragma once

#include <optional>
#include <vector>

#include "src/partition/labels.hpp"

namespace bdd {

// Finds the blocks that a matrix falls into once some rows, or some columns, are peeled off, in
// about linear time. It tries the longest rows, the longest columns, the inequalities, and the
// first or last rows, and keeps the way that leaves most of the matrix white, as GCG scores it
// (Gamrath and Luebbecke, 2010). Returns nothing if that is under half.
std::optional<LinkedLabels> peel(const Incidence& rows_of_column,
                                 const std::vector<bool>& is_equation, int threads);

}  // namespace bdd
