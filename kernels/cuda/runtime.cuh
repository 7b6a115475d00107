// Owners for CUDA's objects, and checked launches.
#pragma once

#include <cuda_runtime.h>

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <type_traits>
#include <vector>

#include "kernels/gpu.hpp"
#include "src/base/portable.hpp"

namespace bdd::cuda {

constexpr int kWarp = 32;
constexpr unsigned kWholeWarp = 0xffffffffU;
constexpr int kThreads = 256;  // In a thread block, unless a kernel has its own reason.

// Throws GpuFailure with a message for the user.
void check(cudaError_t error, const char* call);
#define BDD_CUDA(function, ...) ::bdd::cuda::check(function(__VA_ARGS__), #function)

// A release can only fail after an error that has been reported already.
template <auto kRelease>
struct Release {
  template <class Handle>
  void operator()(Handle handle) const {
    static_cast<void>(kRelease(handle));
  }
};

template <class Handle, auto kRelease>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Release<kRelease>>;

// CUDA does not promise that a release waits for queued work, and a wait for the whole device would
// spoil another thread's capture. So these wait for the calling thread's streams, which are those
// of its solve.
cudaError_t free_device_memory(void* memory);
cudaError_t free_pinned_memory(void* memory);
cudaError_t finish_and_destroy(cudaStream_t stream);

using DeviceMemory = Owned<void*, free_device_memory>;
using PinnedMemory = Owned<void*, free_pinned_memory>;
using Recording = Owned<cudaGraphExec_t, cudaGraphExecDestroy>;

DeviceMemory allocate(std::size_t bytes);
PinnedMemory allocate_pinned(std::size_t bytes);

// Part of device memory. Only device code can index it.
template <class T>
struct Span {
  T* data = nullptr;
  std::size_t size = 0;

  __device__ T& operator[](std::size_t index) const {
    assert(index < size);
    return data[index];
  }
  Span last() const { return {data + size - 1, 1}; }
};

// Owns the memory behind spans that never move. A span is allocated once, with room to spare if
// it may grow, and again only if it outgrows that.
class Arena {
 public:
  // What the span held is lost.
  template <class T>
  void fit(Span<T>& span, std::size_t count, bool may_grow = true) {
    span = {static_cast<T*>(reserve(&span, count, sizeof(T), may_grow)), count};
  }
  template <class T>
  void fit(T*& pointer, std::size_t count) {
    pointer = static_cast<T*>(reserve(&pointer, count, sizeof(T), true));
  }

 private:
  void* reserve(const void* user, std::size_t count, std::size_t item_size, bool may_grow);

  std::map<const void*, std::pair<DeviceMemory, std::size_t>> allocations_;
};

class Event {
 public:
  Event();
  cudaEvent_t get() const { return event_.get(); }

 private:
  Owned<cudaEvent_t, cudaEventDestroy> event_;
};

struct LaunchShape {
  std::size_t thread_blocks;
  int threads = kThreads;
  std::size_t shared_memory = 0;
};

template <class Body>
__global__ void __launch_bounds__(kThreads) for_each_kernel(int count, Body body) {
  const std::size_t index = std::size_t{blockIdx.x} * kThreads + threadIdx.x;
  if (index < static_cast<std::size_t>(count)) body(static_cast<int>(index));
}

// A queue of work that does not wait for the default stream. It belongs to the thread that made it.
class Stream {
 public:
  Stream();
  cudaStream_t get() const { return stream_.get(); }

  void finish() const { BDD_CUDA(cudaStreamSynchronize, get()); }
  void record(const Event& event) const { BDD_CUDA(cudaEventRecord, event.get(), get()); }
  void wait_for(const Event& event) const { BDD_CUDA(cudaStreamWaitEvent, get(), event.get(), 0); }

  template <class... Parameters, class... Arguments>
  void launch(void (*kernel)(Parameters...), LaunchShape shape,
              const Arguments&... arguments) const {
    if (shape.thread_blocks == 0) return;
    cudaLaunchConfig_t config{};
    config.gridDim = dim3(static_cast<unsigned>(shape.thread_blocks));
    config.blockDim = dim3(shape.threads);
    config.dynamicSmemBytes = shape.shared_memory;
    config.stream = get();
    BDD_CUDA(cudaLaunchKernelEx, &config, kernel, arguments...);
  }

  // Calls body(index) on the device, a thread for each index.
  template <class Body>
  void for_each(std::size_t count, const Body& body) const {
    launch(for_each_kernel<Body>, {divide_up<std::size_t>(count, kThreads)},
           static_cast<int>(count), body);
  }

  // Records what `enqueue` puts on this stream, without running it.
  Recording capture(const std::function<void()>& enqueue) const;
  void replay(const Recording& graph) const { BDD_CUDA(cudaGraphLaunch, graph.get(), get()); }

  void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind) const {
    if (bytes > 0) BDD_CUDA(cudaMemcpyAsync, to, from, bytes, kind, get());
  }

  template <class T>
  void fill_bytes(Span<T> span, int byte) const {
    if (span.size > 0) BDD_CUDA(cudaMemsetAsync, span.data, byte, span.size * sizeof(T), get());
  }

  // These wait for the stream, so that the host's side may be ordinary memory.
  template <class T>
  void upload(Arena& arena, Span<T>& span, const T* items, std::size_t count) const {
    arena.fit(span, count, false);
    copy(span.data, items, count * sizeof(T), cudaMemcpyHostToDevice);
    finish();
  }
  template <class T>
  void upload(Arena& arena, Span<T>& span, const std::vector<T>& items) const {
    upload(arena, span, items.data(), items.size());
  }
  template <class T>
  std::vector<T> download(Span<T> span) const {
    std::vector<T> items(span.size);
    copy(items.data(), span.data, span.size * sizeof(T), cudaMemcpyDeviceToHost);
    finish();
    return items;
  }
  template <class T>
  T download_last(Span<T> span) const {
    return download(span.last()).front();
  }

 private:
  Owned<cudaStream_t, finish_and_destroy> stream_;
};

// Carries an array between host and device without a wait, which takes pinned memory. It may be
// read, or sent again, once the stream has been waited for.
template <class T>
class Parcel {
 public:
  void fetch(const Stream& stream, Span<T> span) {
    stream.copy(fit(span.size), span.data, span.size * sizeof(T), cudaMemcpyDeviceToHost);
  }
  void send(const Stream& stream, const std::vector<T>& items, Span<T> span) {
    std::copy(items.begin(), items.end(), fit(items.size()));
    stream.copy(span.data, begin(), items.size() * sizeof(T), cudaMemcpyHostToDevice);
  }

  const T* begin() const { return static_cast<const T*>(memory_.get()); }
  const T* end() const { return begin() + size_; }
  const T& last() const { return end()[-1]; }

 private:
  T* fit(std::size_t count) {
    if (count > capacity_) {
      memory_ = allocate_pinned(count * sizeof(T));
      capacity_ = count;
    }
    size_ = count;
    return static_cast<T*>(memory_.get());
  }

  PinnedMemory memory_;
  std::size_t size_ = 0, capacity_ = 0;
};

// Every kernel's shared memory.
extern __shared__ double shared_memory[];

}  // namespace bdd::cuda
