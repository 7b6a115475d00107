#pragma once

#include <cstdint>
#include <vector>

namespace bdd {

template <class T>
std::vector<T> picked(const std::vector<T>& all, const std::vector<std::uint32_t>& positions) {
  std::vector<T> items;
  items.reserve(positions.size());
  for (const std::uint32_t position : positions) items.push_back(all[position]);
  return items;
}

// The reverse of `picked`.
template <class T>
void put_back(const std::vector<T>& items, const std::vector<std::uint32_t>& positions,
              std::vector<T>& all) {
  for (std::size_t k = 0; k < items.size(); ++k) all[positions[k]] = items[k];
}

}  // namespace bdd
