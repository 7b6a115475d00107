#pragma once

#include "bdd/options.hpp"

namespace bdd {

// Any other partition is a file.
bool is_partition_name(const std::string& text);

SolveOptions with_default_gap(SolveOptions options);

}  // namespace bdd
