#pragma once

#include <string>

#include "bdd/result.hpp"

namespace bdd {

// Reads all that `summary_json` wrote, but for the short groups' sites.
TransportResult read_summary(const std::string& path);

}  // namespace bdd
