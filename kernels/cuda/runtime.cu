#include <algorithm>
#include <string>

#include "kernels/cuda/runtime.cuh"

namespace bdd::cuda {
namespace {

thread_local std::vector<cudaStream_t> own_streams;

void finish_own_streams() {
  for (cudaStream_t stream : own_streams) static_cast<void>(cudaStreamSynchronize(stream));
}

std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

// The runtime gives one error for a missing driver and an old one.
std::string driver_complaint() {
  int version = 0;
  if (cudaDriverGetVersion(&version) != cudaSuccess || version == 0) {
    return "no NVIDIA driver is installed";
  }
  return "the NVIDIA driver is too old: it supports CUDA " + version_text(version) +
         ", and this program needs " + version_text(CUDART_VERSION);
}

std::string complaint(cudaError_t error, const char* call) {
  switch (error) {
    case cudaErrorInsufficientDriver:
      return driver_complaint();
    case cudaErrorUnsupportedPtxVersion:
      return "this build has no machine code for the card; build it on this machine. As it is, " +
             driver_complaint();
    case cudaErrorNoDevice:
      return "the NVIDIA driver finds no GPU";
    case cudaErrorMemoryAllocation:
      return "the GPU is out of memory";
    case cudaErrorNoKernelImageForDevice:
      return "the card is not supported: this build has no code for it";
    default:
      return std::string("the GPU failed in ") + call + ": " + cudaGetErrorString(error);
  }
}

}  // namespace

void check(cudaError_t error, const char* call) {
  if (error == cudaSuccess) return;
  static_cast<void>(cudaGetLastError());  // Or Thrust would report it again in the next solve.
  throw GpuFailure(complaint(error, call));
}

cudaError_t free_device_memory(void* memory) {
  finish_own_streams();
  return cudaFree(memory);
}

cudaError_t free_pinned_memory(void* memory) {
  finish_own_streams();
  return cudaFreeHost(memory);
}

cudaError_t finish_and_destroy(cudaStream_t stream) {
  static_cast<void>(cudaStreamSynchronize(stream));
  own_streams.erase(std::remove(own_streams.begin(), own_streams.end(), stream), own_streams.end());
  return cudaStreamDestroy(stream);
}

DeviceMemory allocate(std::size_t bytes) {
  void* memory = nullptr;
  const cudaError_t error = cudaMalloc(&memory, bytes);
  if (error == cudaErrorMemoryAllocation) {
    static_cast<void>(cudaGetLastError());
    throw GpuFailure(
        "the GPU is out of memory: " + std::to_string(divide_up<std::size_t>(bytes, 1000000)) +
        " MB more were needed");
  }
  check(error, "cudaMalloc");
  return DeviceMemory(memory);
}

PinnedMemory allocate_pinned(std::size_t bytes) {
  void* memory = nullptr;
  BDD_CUDA(cudaMallocHost, &memory, bytes);
  return PinnedMemory(memory);
}

void* Arena::reserve(const void* user, std::size_t count, std::size_t item_size, bool may_grow) {
  auto& [memory, capacity] = allocations_[user];
  if (count > capacity) {
    // The working set starts with the candidates alone, and gains the arcs with flow.
    const std::size_t wanted = may_grow ? 2 * count : count;
    memory.reset();
    capacity = 0;
    memory = allocate(wanted * item_size);
    capacity = wanted;
  }
  return memory.get();
}

Event::Event() {
  cudaEvent_t event = nullptr;
  BDD_CUDA(cudaEventCreateWithFlags, &event, cudaEventDisableTiming);
  event_.reset(event);
}

Stream::Stream() {
  cudaStream_t stream = nullptr;
  BDD_CUDA(cudaStreamCreateWithFlags, &stream, cudaStreamNonBlocking);
  stream_.reset(stream);
  own_streams.push_back(stream);
}

Recording Stream::capture(const std::function<void()>& enqueue) const {
  // Thread-local, so that a solve on another thread may go on allocating.
  BDD_CUDA(cudaStreamBeginCapture, get(), cudaStreamCaptureModeThreadLocal);
  Owned<cudaGraph_t, cudaGraphDestroy> graph;
  const auto end_capture = [&] {
    cudaGraph_t captured = nullptr;
    const cudaError_t error = cudaStreamEndCapture(get(), &captured);
    graph.reset(captured);
    return error;
  };
  try {
    enqueue();
  } catch (...) {
    end_capture();
    throw;
  }
  check(end_capture(), "cudaStreamEndCapture");
  cudaGraphExec_t executable = nullptr;
  BDD_CUDA(cudaGraphInstantiate, &executable, graph.get(), 0);
  return Recording(executable);
}

}  // namespace bdd::cuda
