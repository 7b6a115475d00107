#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

namespace bdd {

// A transportation problem's rows in MPS and .dec files: d1, d2, ... and then s1, s2, ...
inline std::vector<std::string> site_row_names(std::size_t sites, std::size_t suppliers) {
  std::vector<std::string> names;
  names.reserve(sites + suppliers);
  for (std::size_t k = 1; k <= sites; ++k) names.push_back(fmt::format("d{}", k));
  for (std::size_t k = 1; k <= suppliers; ++k) names.push_back(fmt::format("s{}", k));
  return names;
}

}  // namespace bdd
