// Device memory: poisoned, fenced by pages that always fault, and closed to the host.
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>

#include "src/base/portable.hpp"
#include "tests/emulator/machine.hpp"

namespace emulator {
namespace {

// NaN as a float and as a double, and far too large as an index.
constexpr unsigned char kPoison[4] = {0xa5, 0xa5, 0xf7, 0x7f};
const auto kPage = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));

struct Allocation {
  char* pages;  // With a fence before and after.
  std::size_t page_bytes;
  char* start;
  std::size_t bytes;
};

std::map<const char*, Allocation> allocations;   // By the start of the first fence.
std::map<const char*, const char*> pinned_ends;  // By start.
std::size_t allocated_bytes = 0;
bool device_is_running = false;
struct sigaction earlier_handler {};

const Allocation* allocation_around(const void* address) {
  const auto* byte = static_cast<const char*>(address);
  auto found = allocations.upper_bound(byte);
  if (found == allocations.begin()) return nullptr;
  const Allocation& allocation = (--found)->second;
  return byte < allocation.pages + allocation.page_bytes + kPage ? &allocation : nullptr;
}

void on_fault(int signal, siginfo_t* facts, void* /*context*/) {
  if (allocation_around(facts->si_addr) != nullptr) {
    violation(device_is_running ? "overrun of device memory" : "the host touched device memory");
  }
  sigaction(signal, &earlier_handler, nullptr);  // It faults again, as any crash would.
}

void protect_all(int rights) {
  for (const auto& [fence, each] : allocations) mprotect(each.pages, each.page_bytes, rights);
}

// Either end lies against a fence, by chance. Writes beside the other end show when it is freed.
void* map_allocation(std::size_t bytes) {
  static const int installed = [] {
    struct sigaction action {};
    action.sa_sigaction = on_fault;
    action.sa_flags = SA_SIGINFO;
    return sigaction(SIGSEGV, &action, &earlier_handler);
  }();
  const std::size_t page_bytes = bdd::divide_up(bytes, kPage) * kPage;
  void* fence =
      mmap(nullptr, page_bytes + 2 * kPage, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (installed != 0 || fence == MAP_FAILED) violation("the host cannot provide device memory");
  char* pages = static_cast<char*>(fence) + kPage;
  mprotect(pages, page_bytes, PROT_READ | PROT_WRITE);
  poison(pages, page_bytes);
  mprotect(pages, page_bytes, PROT_NONE);
  char* start = machine().random.below(4) == 0 ? pages : pages + page_bytes - bytes;
  allocations[static_cast<char*>(fence)] = {pages, page_bytes, start, bytes};
  allocated_bytes += bytes;
  return start;
}

void unmap_allocation(void* memory) {
  const Allocation a = *allocation_around(memory);
  mprotect(a.pages, a.page_bytes, PROT_READ);
  if (!is_poison(a.start == a.pages ? a.start + a.bytes : a.pages, a.page_bytes - a.bytes)) {
    violation("overrun of device memory");
  }
  munmap(a.pages - kPage, a.page_bytes + 2 * kPage);
  allocations.erase(a.pages - kPage);
  allocated_bytes -= a.bytes;
}

bool is_pinned(const void* address) {
  const auto after = pinned_ends.upper_bound(static_cast<const char*>(address));
  return after != pinned_ends.begin() && address < std::prev(after)->second;
}

void require_host_address(const void* address) {
  if (allocation_around(address) != nullptr) violation("a copy has device memory as its host side");
}

}  // namespace

void poison(void* start, std::size_t bytes) {
  auto* words = static_cast<unsigned char*>(start);
  for (std::size_t at = 0; at < bytes; at += 4) std::memcpy(words + at, kPoison, 4);
}

bool is_poison(const void* start, std::size_t bytes) {
  const auto* byte = static_cast<const unsigned char*>(start);
  for (const auto* end = byte + bytes; byte != end; ++byte) {
    if (*byte != kPoison[reinterpret_cast<std::uintptr_t>(byte) % 4]) return false;
  }
  return true;
}

DeviceAccess::DeviceAccess() {
  protect_all(PROT_READ | PROT_WRITE);
  device_is_running = true;
}

DeviceAccess::~DeviceAccess() {
  device_is_running = false;
  protect_all(PROT_NONE);
}

void require_device_range(const void* start, std::size_t bytes) {
  const Allocation* a = allocation_around(start);
  const auto* first = static_cast<const char*>(start);
  if (a == nullptr || first < a->start || first + bytes > a->start + a->bytes) {
    violation("overrun: a range lies outside its device allocation");
  }
}

}  // namespace emulator

using namespace emulator;

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  if (const cudaError_t error = refuse_in_capture()) return error;
  if (bytes == 0) violation("an allocation of no bytes");
  if (bytes > machine().setup.memory - allocated_bytes) return cudaErrorMemoryAllocation;
  track(*memory = map_allocation(bytes), "device memory");
  return cudaSuccess;
}

// Like every release here, it releases even when it reports a failure.
cudaError_t cudaFree(void* memory) {
  const Call call;
  const cudaError_t in_capture = refuse_in_capture();
  require_own_streams_idle();
  untrack(memory);
  unmap_allocation(memory);
  return call.error != cudaSuccess ? call.error : in_capture;
}

cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  track(*memory = std::malloc(bytes), "pinned memory");
  pinned_ends[static_cast<char*>(*memory)] = static_cast<char*>(*memory) + bytes;
  return cudaSuccess;
}

cudaError_t cudaFreeHost(void* memory) {
  const Call call;
  require_own_streams_idle();
  untrack(memory);
  pinned_ends.erase(static_cast<char*>(memory));
  std::free(memory);
  return call.error;
}

cudaError_t cudaMemGetInfo(std::size_t* free, std::size_t* total) {
  const Call call;
  *total = machine().setup.memory;
  *free = *total - allocated_bytes;
  return call.error;
}

// The host's side is read or written only when the copy runs, whether it is pinned or not.
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  kind == cudaMemcpyDeviceToHost ? require_host_address(to) : require_device_range(to, bytes);
  kind == cudaMemcpyHostToDevice ? require_host_address(from) : require_device_range(from, bytes);
  if (kind == cudaMemcpyDeviceToHost) machine().counts.bytes_to_host += bytes;
  if (kind == cudaMemcpyHostToDevice) machine().counts.bytes_to_device += bytes;
  const cudaError_t error = push(stream, [=] { std::memcpy(to, from, bytes); });
  // On a card, a copy to or from ordinary memory may return only when it is done.
  if (kind != cudaMemcpyDeviceToDevice && !is_pinned(kind == cudaMemcpyDeviceToHost ? to : from))
    count_wait();
  return error;
}

cudaError_t cudaMemsetAsync(void* to, int byte, std::size_t bytes, cudaStream_t stream) {
  const Call call;
  if (call.error != cudaSuccess) return call.error;
  require_device_range(to, bytes);
  return push(stream, [=] { std::memset(to, byte, bytes); });
}
