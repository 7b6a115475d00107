#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace bdd {

// Reads `id,block`, which must list each id once. Any text may name a block.
std::vector<std::uint32_t> read_partition(const std::string& path,
                                          const std::vector<std::string>& ids);

}  // namespace bdd
