#pragma once

#include <string>

#include "kernels/transport/shard.hpp"
#include "src/decompose/device.hpp"
#include "src/transport/prepared_problem.hpp"

namespace bdd {

// The input that the problem's method would give a shard.
ShardInput sample_input(const transport::PreparedProblem& prepared, const Device& device);

// Drives two new shards for the same input through pricings, steps and exchanges, and compares all
// that they show. Returns the first difference beyond float32's rounding, or nothing.
std::string compare_shards(TransportShard& tested, TransportShard& trusted, const ShardInput& input,
                           double primal_weight);

}  // namespace bdd
