// The card itself: its properties, its limits on launches, and injected failures.
#include "tests/emulator/machine.hpp"

#include <cstdio>
#include <cstdlib>
#include <tuple>

namespace emulator {
namespace {

constexpr int kSharedWithoutAsking = 48 << 10;
constexpr unsigned kMaxThreads = 1024;
constexpr std::size_t kMaxArgumentBytes = 4096;

void require_nothing_alive() {
  if (live_objects() == 0) return;
  violation("leak: " + std::to_string(live_objects()) + " objects, among them " +
            machine().live.begin()->second);
}

cudaError_t check_device(const Call& call, int device) {
  if (call.error != cudaSuccess) return call.error;
  return device >= 0 && device < machine().setup.devices ? cudaSuccess : cudaErrorInvalidDevice;
}

}  // namespace

Machine& machine() {
  static Machine* const the_machine = [] {
    std::ignore = std::atexit(require_nothing_alive);
    return new Machine;
  }();
  return *the_machine;
}

void violation(const std::string& what) {
  std::ignore = std::fprintf(stderr, "emulator: %s\n", what.c_str());
  std::abort();
}

Call::Call(const char* name) : lock_(machine().mutex) {
  Machine& m = machine();
  ++m.counts.calls_by_name[name];
  const bool fails = ++m.counts.calls == m.setup.fail_at;
  m.broken = m.broken || (fails && m.setup.failure_sticks);
  if (m.setup.driver_version < CUDART_VERSION) error = cudaErrorInsufficientDriver;
  if (fails) error = cudaErrorMemoryAllocation;
  if (m.broken) error = cudaErrorIllegalAddress;
}

void track(const void* object, const char* kind) { machine().live[object] = kind; }

void require_alive(const void* object) {
  if (machine().live.count(object) == 0) violation("a handle is null, released or made up");
}

void untrack(const void* object) {
  require_alive(object);
  machine().live.erase(object);
}

void reset(const Setup& setup) {
  require_nothing_alive();
  Machine& m = machine();
  m.setup = setup;
  m.counts = {};
  m.random = bdd::Random(setup.seed);
  m.broken = false;
  m.shared_memory_allowed.clear();
}

const Counts& counts() { return machine().counts; }

std::uint64_t launches() {
  std::uint64_t all = counts().thrust_launches;
  for (const char* name :
       {"cudaLaunchKernelEx", "cudaMemsetAsync", "cudaGraphLaunch", "cusparseSpMV"})
    all += machine().counts.calls_by_name[name];
  return all;
}

std::uint64_t waits() { return counts().waits; }

std::size_t live_objects() { return machine().live.size(); }

cudaError_t allow_shared_memory(Kernel kernel, int bytes) {
  const Call call("cudaFuncSetAttribute");
  if (call.error != cudaSuccess) return call.error;
  if (!machine().setup.has_code) return cudaErrorNoKernelImageForDevice;
  if (bytes > machine().setup.shared_memory) return cudaErrorInvalidValue;
  machine().shared_memory_allowed[kernel] = bytes;
  return cudaSuccess;
}

cudaError_t launch(const cudaLaunchConfig_t& config, Kernel kernel, std::size_t argument_bytes,
                   std::function<void()> thread) {
  const Call call("cudaLaunchKernelEx");
  if (call.error != cudaSuccess) return call.error;
  Machine& m = machine();
  if (config.gridDim.x == 0 || config.gridDim.x > INT32_MAX || config.blockDim.x == 0 ||
      config.blockDim.x > kMaxThreads) {
    return cudaErrorInvalidConfiguration;
  }
  const int allowed = m.shared_memory_allowed.emplace(kernel, kSharedWithoutAsking).first->second;
  if (config.dynamicSmemBytes > static_cast<std::size_t>(allowed) ||
      argument_bytes > kMaxArgumentBytes) {
    return cudaErrorInvalidValue;
  }
  m.counts.streams_with_kernels.insert(config.stream);
  m.counts.launches_over_48k += config.dynamicSmemBytes > kSharedWithoutAsking ? 1 : 0;
  return push(config.stream, [config, thread = std::move(thread)] { run_grid(config, thread); });
}

}  // namespace emulator

using emulator::Call;
using emulator::machine;

cudaError_t cudaGetLastError() { return machine().broken ? cudaErrorIllegalAddress : cudaSuccess; }

const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorIllegalAddress ? "an emulated fault" : "an emulated refusal";
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = machine().setup.driver_version;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  const Call call;
  *count = machine().setup.devices;
  return call.error == cudaSuccess && *count == 0 ? cudaErrorNoDevice : call.error;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  const Call call;
  const emulator::Setup& setup = machine().setup;
  *properties = {"Emulated GPU", setup.memory, setup.generation / 10, setup.generation % 10,
                 setup.multiprocessors};
  return emulator::check_device(call, device);
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*which*/, int device) {
  const Call call;
  *value = machine().setup.shared_memory;
  return emulator::check_device(call, device);
}

cudaError_t cudaSetDevice(int device) { return emulator::check_device(Call(), device); }
