#include "src/base/memory.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <memory>

#include "bdd/error.hpp"

namespace bdd {
namespace {

double memory_limit() {
  const auto page = static_cast<double>(sysconf(_SC_PAGESIZE));
  double limit = page * static_cast<double>(sysconf(_SC_PHYS_PAGES));
  std::ifstream facts("/proc/meminfo");
  for (std::string word; facts >> word;) {
    if (double kilobytes = 0; word == "MemAvailable:" && facts >> kilobytes)
      limit = 1024 * kilobytes;
  }
  double container_limit = 0;
  if (std::ifstream("/sys/fs/cgroup/memory.max") >> container_limit) {
    limit = std::min(limit, container_limit);
  }
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) == 0 && address_space.rlim_cur != RLIM_INFINITY) {
    double mapped_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages;
    limit = std::min(limit, static_cast<double>(address_space.rlim_cur) - mapped_pages * page);
  }
  return std::max(limit, 0.0);
}

}  // namespace

void require_memory(double bytes, std::string_view purpose) {
  constexpr double kNotWorthAsking = 16e6;
  if (bytes < kNotWorthAsking) return;
  const double limit = memory_limit();
  if (bytes > limit) {
    throw InputError(fmt::format("{} needs about {:.0f} MB of memory, and {:.0f} MB are available",
                                 purpose, bytes / 1e6, limit / 1e6));
  }
}

void give_back_free_memory(std::size_t bytes) {
  constexpr std::size_t kWorthIt = 8 << 20;
  if (bytes >= kWorthIt) malloc_trim(0);
}

void advise_huge_pages(void* start, std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  if (std::align(kHugePage, kHugePage, start, bytes) != nullptr)
    madvise(start, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
}

}  // namespace bdd
