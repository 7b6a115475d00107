// Levels: a problem with its sites merged is solved first, and may be merged again. Prices cross
// the map in few pivots there, and each finer level only settles who lies on which side of a
// border.
#pragma once

#include "src/transport/starts/starts.hpp"

namespace bdd::transport {

// Whether levels should beat the rounds, by what can be seen before either.
bool merging_pays(const PreparedProblem& prepared, const BlockList& blocks);

// Empty if too few sites are alike.
std::optional<Start> merged_start(const PreparedProblem& prepared, const Device& device,
                                  const BlockList& blocks, Monitor& monitor);

}  // namespace bdd::transport
