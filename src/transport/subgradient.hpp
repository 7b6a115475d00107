#pragma once

#include <string>

#include "src/decompose/monitor.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/incumbent.hpp"

namespace bdd {

// The paper's method: solve the blocks, then step the border's multipliers by c / t. It has no
// exact finish. Returns why it stopped. Throws GpuFailure.
Status solve_subgradient(const Task& task, const Device& device, const BlockList& blocks,
                         Incumbent& incumbent, Monitor& monitor);

// By supplier: whether it is within reach of more than one block.
std::vector<std::uint8_t> find_border(const Task& task, const BlockList& blocks);

// A sentence on the blocks that cannot be served even with no limit on the border, if any.
std::string name_short_blocks(const Task& task, const SiteBlocks& blocks);

}  // namespace bdd
