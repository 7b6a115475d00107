#pragma once

#include "src/api/side_by_side.hpp"

namespace bdd {

// Solves small items of a batch in groups whose rounds a card runs at once. It stops when there is
// no card, or none worth opening, and returns the indices that are left.
std::vector<std::size_t> solve_in_stacks(const std::vector<BatchItem>& items,
                                         std::vector<std::size_t> indices, SideBySide& batch);

}  // namespace bdd
