#pragma once

#include "tests/support/problems.hpp"

namespace bdd::test {

// A small problem with any mix of rules, whose numbers suit its scales.
Drawn draw_ruled_problem(std::uint64_t seed, std::uint64_t most_sites);

// Expects the status and objective that LEMON gives, and a result that `verify` accepts.
void expect_lemons_ruled_answer(const Drawn& drawn, const TransportResult& result);

}  // namespace bdd::test
