#pragma once

#include <cstdint>

#include "bdd/options.hpp"

namespace bdd::test {

// Draws a problem and scenarios of every kind. Each must end as its own cold solve on the CPU does.
void expect_cold_answers_of_scenarios(std::uint64_t seed, std::uint64_t most_sites,
                                      const SolveOptions& options);

}  // namespace bdd::test
