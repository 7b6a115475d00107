// The CUDA backend as host code sees it. It needs no CUDA header or library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>

#include "kernels/graph.hpp"
#include "kernels/lp/shard.hpp"
#include "kernels/transport/shard.hpp"

namespace bdd {

// All that the backend throws. The message is for the user.
class GpuFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct GpuFacts {
  std::string name;
  int generation = 0;  // The compute capability, as in sm_86.
  int multiprocessors = 0;
  std::size_t memory = 0;
  std::size_t shared_memory = 0;  // The most that one thread block can have.
  bool emulated = false;
  std::string problem;  // Why the card cannot be used; empty if it can.
};

struct GpuSettings {
  int device = 0;
  int streams = 8;
  // Lower limits than the card's, with which checks reach the paths for large problems.
  std::size_t shared_memory = SIZE_MAX;
  std::size_t table_memory = SIZE_MAX;
};

struct GpuCalls {
  std::uint64_t launches = 0, waits = 0;
};

class GpuBackend {
 public:
  virtual ~GpuBackend() = default;

  // At least 1; with no device or no usable driver it throws.
  virtual int device_count() = 0;
  virtual GpuFacts facts(int device) = 0;
  virtual std::unique_ptr<TransportShard> make_shard(ShardInput input,
                                                     const GpuSettings& settings) = 0;
  virtual std::unique_ptr<LpShard> make_lp_shard(const GpuSettings& settings) = 0;
  virtual std::vector<int> find_communities(int device, const Graph& graph,
                                            const LouvainSettings& settings) = 0;
  // Bytes read plus bytes written, a second, in a copy within device memory.
  virtual double copy_bandwidth(int device, std::size_t bytes) = 0;
  // Only an emulated card counts them.
  virtual GpuCalls calls_so_far() = 0;
};

// Whether a driver seems to serve a card. It loads nothing.
bool has_gpu_driver();

// Loads the backend on first use, so that a machine with no CUDA needs none of it.
GpuBackend& gpu_backend();

}  // namespace bdd

// The one entry point of the loaded module. It returns the GpuBackend, or null if it is of another
// version than its caller.
extern "C" void* bdd_cuda_backend(const char* version);
