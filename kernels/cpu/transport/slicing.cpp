#include "kernels/cpu/transport/slicing.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "bdd/error.hpp"
#include "kernels/transport/layout.hpp"

namespace bdd::cpu {

void slice_by_length(const std::vector<std::int32_t>& lengths, std::vector<std::int32_t>& places,
                     std::vector<std::int32_t>& slice_starts) {
  const int longest = lengths.empty() ? 0 : *std::max_element(lengths.begin(), lengths.end());
  std::vector<std::int32_t> next_place(longest + 1, 0);
  for (const int length : lengths) ++next_place[length];
  slice_starts.assign(1, 0);
  for (int length = longest, placed = 0; length >= 0; --length) {
    placed += std::exchange(next_place[length], placed);
    while (static_cast<int>(slice_starts.size() - 1) * kSliceWidth < placed) {
      const std::int64_t end = slice_starts.back() + std::int64_t{length} * kSliceWidth;
      if (end >= std::numeric_limits<std::int32_t>::max()) {
        throw InputError("a block has over 2^31 working arcs; ask for more with --blocks");
      }
      slice_starts.push_back(static_cast<std::int32_t>(end));
    }
  }
  places.resize(lengths.size());
  for (std::size_t item = 0; item < lengths.size(); ++item) {
    places[item] = next_place[lengths[item]]++;
  }
}

}  // namespace bdd::cpu
