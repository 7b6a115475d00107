#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>

#include "kernels/backend.hpp"
#include "src/solve/monitor.hpp"
#include "src/solve/task.hpp"

namespace bdd {

// Where the rounds run.
struct Device {
  std::string name;
  std::size_t sites_per_block = 0;  // What suits its fast memory.
  std::function<std::unique_ptr<BlockEngine>(EngineInput)> make_engine;
};

// Follows `--device`: warns and falls back to the CPU, or throws DeviceError under `no_fallback`.
Device choose_device(const Task& task, const Monitor& monitor);

}  // namespace bdd
