// What the parts of the emulator share.
#pragma once

#include <mutex>

#include "src/base/random.hpp"
#include "tests/emulator/emulator.hpp"

namespace emulator {

struct Machine {
  Setup setup;
  Counts counts;
  bdd::Random random{1};
  bool broken = false;
  bool queued_since_wait = false;
  std::map<const void*, const char*> live;
  std::map<Kernel, int> shared_memory_allowed;
  std::recursive_mutex mutex;
};

Machine& machine();

[[noreturn]] void violation(const std::string& what);

// Begins every API function: takes the lock, counts the call, and says whether it must fail.
class Call {
 public:
  explicit Call(const char* name = __builtin_FUNCTION());

  cudaError_t error = cudaSuccess;

 private:
  std::lock_guard<std::recursive_mutex> lock_;
};

void track(const void* object, const char* kind);
void require_alive(const void* object);
void untrack(const void* object);

template <class Object>
Object* create(const char* kind, Object object = {}) {
  auto* created = new Object(std::move(object));
  track(created, kind);
  return created;
}

template <class Object>
void destroy(Object* object) {
  untrack(object);
  delete object;
}

// memory.cpp: device memory can be touched only while one of these lives.
struct DeviceAccess {
  DeviceAccess();
  ~DeviceAccess();
};
void require_device_range(const void* start, std::size_t bytes);
void poison(void* start, std::size_t bytes);
bool is_poison(const void* start, std::size_t bytes);

// streams.cpp
cudaError_t push(cudaStream_t stream, std::function<void()> work);
void count_wait();
// A release need not wait for the work that uses its memory.
void require_own_streams_idle();
// A call that may wait is not allowed while this thread captures a graph, and spoils the capture.
cudaError_t refuse_in_capture();

// threads.cpp
void run_grid(const cudaLaunchConfig_t& config, const std::function<void()>& thread);

}  // namespace emulator
