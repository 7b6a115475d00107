#pragma once

#include <cstddef>
#include <string>

#include "kernels/backend.hpp"
#include "src/solve/device.hpp"
#include "src/solve/task.hpp"

namespace bdd {

struct SiteBlocks {
  std::string partition;  // The method's name.
  std::vector<std::uint32_t> block_of_site;
  std::size_t count = 0;
  BlockList with_demand;
};

// Partitions the demand sites as the options ask.
SiteBlocks choose_blocks(const Task& task, const Device& device);

}  // namespace bdd
