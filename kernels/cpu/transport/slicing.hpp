#pragma once

#include <cstdint>
#include <vector>

namespace bdd::cpu {

// Sorts items by falling length and cuts them into slices. Gives each item's place, and where
// each slice starts. Throws InputError if the slots do not fit in 32 bits.
void slice_by_length(const std::vector<std::int32_t>& lengths, std::vector<std::int32_t>& places,
                     std::vector<std::int32_t>& slice_starts);

}  // namespace bdd::cpu
