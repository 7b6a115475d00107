#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "bdd/options.hpp"
#include "bdd/problem.hpp"

namespace bdd {

struct Gpu {
  int index = 0;
  std::string name;
  int generation = 0;  ///< 86 for sm_86.
  int multiprocessors = 0;
  std::uint64_t memory = 0;
  std::uint64_t shared_memory = 0;  ///< Of one thread block.
  bool emulated = false;
  std::string problem;  ///< Why it cannot be used; empty if it can.
};

struct Devices {
  std::string cpu_kernels;  ///< The instruction set that `simd = "auto"` takes.
  int cpu_threads = 0;
  std::vector<Gpu> gpus;
  std::string problem;  ///< Why there is no GPU.
};

/// A missing driver or card is no error; `problem` tells of it.
Devices list_devices();

/// Does the slow part of opening the GPU that `options.device` names by its index, so that another
/// thread can read the input meanwhile. It reports nothing; the solve does.
void start_device(const SolveOptions& options);

struct DeviceCheck {
  std::string name;
  std::string failure;  ///< Empty if it passed.
};

/// Compares every kernel of a device, and whole solves, with the CPU's portable kernels.
/// `device` is `cpu` or a GPU's index.
std::vector<DeviceCheck> self_test(const std::string& device);

struct Throughput {
  struct Steps {
    std::uint64_t streams;  ///< 0 on the CPU.
    double arc_steps_per_second;
  };

  std::string device;
  bool emulated = false;  ///< If so, the times say nothing about a GPU.
  std::uint64_t blocks = 0;
  std::uint64_t working_arcs = 0;
  std::vector<Steps> steps;
  double pricing_seconds = 0;  ///< One pricing and restart, as in a solve.
  std::uint64_t table_bytes = 0;
  double table_bytes_per_second = 0;  ///< Pricing that must read the whole stored table.
  double copy_bytes_per_second = 0;   ///< Read plus written, in the device's own memory.
  /// Counted only on an emulated device. Launches include memsets.
  struct Calls {
    std::uint64_t launches, waits;
  };
  std::optional<Calls> calls_of_a_round{}, calls_of_a_pricing{};
};

/// Times the kernels on the device that the options choose.
Throughput measure_throughput(const TransportProblem& problem, const SolveOptions& options);

}  // namespace bdd
