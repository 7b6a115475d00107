// Streams as queues that run only when the host waits, in any order that events allow.
#include <algorithm>
#include <deque>
#include <memory>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "tests/emulator/machine.hpp"

namespace {

using Work = std::function<void()>;
using Mark = std::shared_ptr<bool>;  // Set when a stream reaches a recorded event.

struct Entry {
  Work work;
  Mark waits_for, sets;
};

struct Capture {
  std::vector<Work> work;
  std::thread::id thread = std::this_thread::get_id();
  bool spoiled = false;
};

}  // namespace

struct CUstream_st {
  std::deque<Entry> queue;
  std::optional<Capture> capture;
  std::thread::id thread = std::this_thread::get_id();
};

struct CUevent_st {
  Mark last_record;
};

struct CUgraph_st {
  std::vector<Work> work;
};

struct CUgraphExec_st {
  std::vector<Work> work;
};

namespace emulator {
namespace {

std::vector<cudaStream_t> streams;

bool can_run(cudaStream_t stream) {
  if (stream->queue.empty()) return false;
  const Mark& mark = stream->queue.front().waits_for;
  return !mark || *mark;
}

// Streams get a random rank, and a lower one runs only while all higher ones cannot. So a stream
// runs as far ahead, or falls as far behind, as its events let it.
void drain(cudaStream_t target) {
  if (machine().broken) {
    for (cudaStream_t stream : streams) stream->queue.clear();
  }
  if (target->queue.empty()) return;
  std::vector<cudaStream_t> ranked = streams;
  for (std::size_t k = 1; k < ranked.size(); ++k) {
    std::swap(ranked[k], ranked[machine().random.below(k + 1)]);
  }
  const DeviceAccess access;
  while (!target->queue.empty()) {
    const auto next = std::find_if(ranked.begin(), ranked.end(), can_run);
    if (next == ranked.end()) violation("deadlock: every stream waits for an event");
    const Entry entry = std::move((*next)->queue.front());
    (*next)->queue.pop_front();
    if (entry.work) entry.work();
    if (entry.sets) *entry.sets = true;
  }
}

cudaError_t spoil(Capture& capture, cudaError_t error) {
  capture.spoiled = true;
  return error;
}

}  // namespace

void count_wait() {
  machine().counts.waits += std::exchange(machine().queued_since_wait, false) ? 1 : 0;
}

void require_own_streams_idle() {
  for (cudaStream_t stream : streams) {
    if (stream->thread == std::this_thread::get_id() && !stream->queue.empty() && !machine().broken)
      violation("memory is freed while work is queued");
  }
}

cudaError_t refuse_in_capture() {
  for (cudaStream_t stream : streams) {
    if (stream->capture && stream->capture->thread == std::this_thread::get_id()) {
      return spoil(*stream->capture, cudaErrorStreamCaptureUnsupported);
    }
  }
  return cudaSuccess;
}

cudaError_t push(cudaStream_t stream, Work work) {
  require_alive(stream);  // Which also rules out the default stream.
  if (!stream->capture) {
    machine().queued_since_wait = true;
    stream->queue.push_back({std::move(work), nullptr, nullptr});
    return cudaSuccess;
  }
  stream->capture->work.push_back(std::move(work));
  return stream->capture->spoiled ? cudaErrorStreamCaptureInvalidated : cudaSuccess;
}

cudaError_t enqueue(cudaStream_t stream, Work work, int launches) {
  const Call call("Thrust");
  machine().counts.thrust_launches += launches;
  return call.error != cudaSuccess ? call.error : push(stream, std::move(work));
}

}  // namespace emulator

using namespace emulator;

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  const Call call;
  if (call.error == cudaSuccess) streams.push_back(*stream = create<CUstream_st>("a stream"));
  return call.error;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const Call call;
  require_alive(stream);
  if (stream->capture) violation("a stream is destroyed during a capture");
  drain(stream);
  streams.erase(std::find(streams.begin(), streams.end(), stream));
  destroy(stream);
  return call.error;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const Call call;
  require_alive(stream);
  if (const cudaError_t error = refuse_in_capture()) return error;
  count_wait();
  drain(stream);
  return call.error;
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  const Call call;
  if (call.error == cudaSuccess) *event = create<CUevent_st>("an event");
  return call.error;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  const Call call;
  destroy(event);
  return call.error;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  require_alive(event);
  require_alive(stream);
  if (stream->capture) violation("captures across streams are not emulated");
  stream->queue.push_back({nullptr, nullptr, event->last_record = std::make_shared<bool>(false)});
  return cudaSuccess;
}

cudaError_t cudaStreamWaitEvent(cudaStream_t stream, cudaEvent_t event, unsigned /*flags*/) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  require_alive(event);
  require_alive(stream);
  if (!event->last_record) violation("a wait for an event that was never recorded");
  if (stream->capture) return spoil(*stream->capture, cudaErrorStreamCaptureIsolation);
  stream->queue.push_back({nullptr, event->last_record, nullptr});
  return cudaSuccess;
}

cudaError_t cudaStreamBeginCapture(cudaStream_t stream, cudaStreamCaptureMode /*mode*/) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  require_alive(stream);
  if (stream->capture) return cudaErrorIllegalState;
  stream->capture = Capture();
  return cudaSuccess;
}

cudaError_t cudaStreamEndCapture(cudaStream_t stream, cudaGraph_t* graph) {
  const Call call;
  *graph = nullptr;
  if (!stream->capture) return cudaErrorIllegalState;
  Capture capture = std::move(*stream->capture);
  stream->capture.reset();
  if (call.error != cudaSuccess) return call.error;
  if (capture.spoiled) return cudaErrorStreamCaptureInvalidated;
  *graph = create<CUgraph_st>("a graph", {std::move(capture.work)});
  return cudaSuccess;
}

cudaError_t cudaGraphInstantiate(cudaGraphExec_t* executable, cudaGraph_t graph,
                                 unsigned long long /*flags*/) {
  const Call call;
  require_alive(graph);
  if (call.error == cudaSuccess) *executable = create<CUgraphExec_st>("a graph", {graph->work});
  return call.error;
}

cudaError_t cudaGraphLaunch(cudaGraphExec_t executable, cudaStream_t stream) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  require_alive(executable);
  require_alive(stream);
  if (stream->capture) return spoil(*stream->capture, cudaErrorStreamCaptureUnsupported);
  for (const Work& work : executable->work) push(stream, work);
  return cudaSuccess;
}

cudaError_t cudaGraphDestroy(cudaGraph_t graph) {
  const Call call;
  destroy(graph);
  return call.error;
}

cudaError_t cudaGraphExecDestroy(cudaGraphExec_t executable) {
  const Call call;
  destroy(executable);
  return call.error;
}
