// How tests set up and inspect the emulated card. A broken rule aborts with "emulator: ...".
#pragma once

#include <cuda_runtime.h>

#include <cstdint>
#include <map>
#include <set>
#include <string>

namespace emulator {

// By default, the limits of the oldest supported generation.
struct Setup {
  int driver_version = CUDART_VERSION;
  int devices = 1;
  int generation = 75;
  int multiprocessors = 40;
  std::size_t memory = std::size_t{16} << 30;
  int shared_memory = 64 << 10;
  bool has_code = true;

  std::uint64_t seed = 1;       // Of the orders of threads, thread blocks and streams.
  std::uint64_t fail_at = 0;    // This call fails, counted from 1.
  bool failure_sticks = false;  // And so does every later one, as after a fault on a real card.
};

struct Counts {
  std::uint64_t calls = 0;
  std::map<std::string, std::uint64_t> calls_by_name;
  std::set<cudaStream_t> streams_with_kernels;
  std::uint64_t launches_over_48k = 0;  // Of shared memory.
  std::uint64_t thrust_launches = 0;
  std::uint64_t waits = 0;
  std::uint64_t bytes_to_host = 0;
  std::uint64_t bytes_to_device = 0;
};

// Nothing may be alive.
void reset(const Setup& setup = {});
const Counts& counts();
// Allocations, streams, events, graphs, handles and descriptors.
std::size_t live_objects();

}  // namespace emulator
