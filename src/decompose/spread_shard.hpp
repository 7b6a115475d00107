#pragma once

#include <memory>

#include "src/decompose/device.hpp"

namespace bdd {

// On rank 0: the blocks of a transportation problem, with a run of them on each rank. It gives the
// bits that one shard would.
std::unique_ptr<TransportShard> spread_shard(ShardInput input, const Device& device);

}  // namespace bdd
