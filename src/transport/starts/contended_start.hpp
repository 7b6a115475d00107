// Where many sites rank the suppliers alike, their cheapest few arcs all lead to the same ones, and
// the working set holds no plan. The rounds then begin on random parts of the arcs, which do.
#pragma once

#include <vector>

#include "kernels/transport/shard.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd::transport {

// Whether, by a sample, the first working set would ask far too much of its suppliers.
bool is_contended(const PreparedProblem& prepared, const ShardInput& input);

// Ever smaller parts of the arcs, each drawn from the one before. None if the rows are short.
using ArcLevels = std::vector<std::unique_ptr<ArcSource>>;
ArcLevels sampled_levels(const PreparedProblem& prepared);

}  // namespace bdd::transport
