#pragma once

#include <string>

#include "src/decompose/monitor.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd::transport {

// The paper's method: solve the blocks, then step the border's multipliers by c / t. It has no
// exact finish. Returns why it stopped. Throws GpuFailure.
Status solve_subgradient(const PreparedProblem& prepared, const Device& device,
                         const BlockList& blocks, Incumbent& incumbent, Monitor& monitor);

// By supplier: whether it is within reach of more than one block.
std::vector<std::uint8_t> find_border(const PreparedProblem& prepared, const BlockList& blocks);

// A sentence on the blocks that cannot be served even with no limit on the border, if any.
std::string name_short_blocks(const PreparedProblem& prepared, const SiteBlocks& blocks);

}  // namespace bdd::transport
