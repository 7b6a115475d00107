#pragma once

#include <string>

#include "bdd/result.hpp"

namespace bdd {

// Reads all that `summary_json` wrote, but for the short groups' sites.
// Returns the ids of the unfilled suppliers.
std::vector<std::string> read_summary(const std::string& path, TransportResult& result);
void read_summary(const std::string& path, LpResult& result);

}  // namespace bdd
