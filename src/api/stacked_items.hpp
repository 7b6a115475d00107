#pragma once

#include "src/api/side_by_side.hpp"

namespace bdd {

// Solves small items of a batch in groups whose rounds a card runs at once. It stops drawing when
// there is no card, or none worth opening.
void solve_in_stacks(const std::vector<BatchItem>& items, const std::vector<std::size_t>& pile,
                     Dealer& dealer, SideBySide& batch);

}  // namespace bdd
