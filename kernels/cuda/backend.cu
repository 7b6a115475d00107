#include <chrono>
#include <cstring>

#include "kernels/cuda/louvain.cuh"
#include "kernels/cuda/lp/shard.cuh"
#include "kernels/cuda/transport/shard.cuh"
#include "kernels/cuda/transport/step_kernels.cuh"

namespace bdd::cuda {
namespace {

constexpr int kOldestGeneration = 75;

int attribute(cudaDeviceAttr which, int device) {
  int value = 0;
  BDD_CUDA(cudaDeviceGetAttribute, &value, which, device);
  return value;
}

class Backend final : public GpuBackend {
 public:
  int device_count() override {
    int count = 0;
    BDD_CUDA(cudaGetDeviceCount, &count);
    if (count == 0) check(cudaErrorNoDevice, "cudaGetDeviceCount");
    return count;
  }

  // Also makes the device the current one, and tries the kernels on it.
  GpuFacts facts(int device) override {
    cudaDeviceProp properties{};
    BDD_CUDA(cudaGetDeviceProperties, &properties, device);
    GpuFacts card;
    card.name = properties.name;
    card.generation = 10 * properties.major + properties.minor;
    card.multiprocessors = properties.multiProcessorCount;
    card.memory = properties.totalGlobalMem;
    card.shared_memory = attribute(cudaDevAttrMaxSharedMemoryPerBlockOptin, device);
#ifndef __CUDACC__
    card.emulated = true;
#endif
    if (card.generation < kOldestGeneration) {
      card.problem = "the card is not supported: it is sm_" + std::to_string(card.generation) +
                     ", and sm_" + std::to_string(kOldestGeneration) + " or newer is needed";
      return card;
    }
    try {
      BDD_CUDA(cudaSetDevice, device);
      prepare_step_kernels(card.shared_memory);
    } catch (const GpuFailure& failure) {
      card.problem = failure.what();
    }
    return card;
  }

  std::unique_ptr<TransportShard> make_shard(ShardInput input,
                                             const GpuSettings& settings) override {
    return cuda::make_shard(std::move(input), settings, open(settings.device));
  }

  std::unique_ptr<LpShard> make_lp_shard(const GpuSettings& settings) override {
    return cuda::make_lp_shard(settings, open(settings.device));
  }

  std::vector<int> find_communities(int device, const Graph& graph,
                                    const LouvainSettings& settings) override {
    open(device);
    return cuda::find_communities(graph, settings);
  }

  double copy_bandwidth(int device, std::size_t bytes) override {
    constexpr int kCopies = 10;
    open(device);
    const Stream stream;
    const DeviceMemory from = allocate(bytes), to = allocate(bytes);
    stream.fill_bytes(Span<char>{static_cast<char*>(from.get()), bytes}, 1);
    const auto seconds_for = [&](int copies) {
      const auto start = std::chrono::steady_clock::now();
      while (copies-- > 0) stream.copy(to.get(), from.get(), bytes, cudaMemcpyDeviceToDevice);
      stream.finish();
      return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    seconds_for(1);
    return 2.0 * kCopies * static_cast<double>(bytes) / seconds_for(kCopies);
  }

  GpuCalls calls_so_far() override {
#ifdef __CUDACC__
    return {};
#else
    return {emulator::launches(), emulator::waits()};
#endif
  }

 private:
  GpuFacts open(int device) {
    GpuFacts card = facts(device);
    if (!card.problem.empty()) throw GpuFailure(card.problem);
    return card;
  }
};

}  // namespace
}  // namespace bdd::cuda

extern "C" void* bdd_cuda_backend(const char* version) {
  static bdd::cuda::Backend backend;
  return std::strcmp(version, BDD_VERSION) == 0 ? static_cast<bdd::GpuBackend*>(&backend) : nullptr;
}
