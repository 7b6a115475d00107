#pragma once

#include <memory>

#include "bdd/options.hpp"
#include "kernels/transport/shard.hpp"
#include "src/arcs/arc_source.hpp"

namespace bdd::test {

// The formulas of docs/method.md in float64, with no layout, index or shared arithmetic.
std::unique_ptr<TransportShard> make_plain_shard(const ShardInput& input, const ArcSource& arcs);

// Expects the chosen device's shard to agree with it. Zero for a memory forces the path for
// problems that do not fit.
void expect_plain_results(const TransportProblem& problem, const SolveOptions& options,
                          std::size_t shared_memory = SIZE_MAX,
                          std::size_t table_memory = SIZE_MAX);

}  // namespace bdd::test
