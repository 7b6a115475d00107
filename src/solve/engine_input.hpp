#pragma once

#include "kernels/backend.hpp"
#include "src/solve/task.hpp"

namespace bdd {

// `blocks` may not be empty.
EngineInput engine_input(const Task& task, BlockList blocks);

double first_primal_weight(const Task& task, const EngineInput& input);

}  // namespace bdd
