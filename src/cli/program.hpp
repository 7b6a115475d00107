#pragma once

#include "src/ranks/ranks.hpp"

namespace bdd::cli {

// Returns the exit code. Of several ranks only the first prints a result, or has a code but 0.
int run_program(int argc, char** argv, Ranks* ranks = nullptr);

}  // namespace bdd::cli
