#include "src/base/thread_pool.hpp"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>

#include <algorithm>
#include <chrono>

namespace bdd {
namespace {

using Clock = std::chrono::steady_clock;

thread_local Clock::duration time_alone{};

// Moves this thread off a processor, and leaves it as free to move as it was.
void leave_processor(int processor) {
  cpu_set_t allowed;
  if (processor < 0 || processor >= CPU_SETSIZE ||
      sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    return;
  }
  cpu_set_t others = allowed;
  CPU_CLR(processor, &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0) {
    sched_setaffinity(0, sizeof allowed, &allowed);
  }
}

// The stacks may take a quarter of the address space that is left.
bool has_room_for(int threads) {
  std::size_t stack = 0;
  if (pthread_attr_t defaults; pthread_getattr_default_np(&defaults) == 0) {
    pthread_attr_getstacksize(&defaults, &stack);
    pthread_attr_destroy(&defaults);
  }
  const std::size_t bytes = 4 * stack * threads + 1;
  void* trial = mmap(nullptr, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

// In a virtual machine, Linux often starts a thread on its creator's processor, and each barrier
// then spins for a whole time slice. Only the new threads move: the calling one is not ours.
void start_apart(int threads) {
  const int home = sched_getcpu();
#pragma omp parallel num_threads(threads)
  if (omp_get_thread_num() > 0 && sched_getcpu() == home) leave_processor(home);
}

}  // namespace

bool thread_pool_pays() { return time_alone > std::chrono::milliseconds(1); }

void work_alone(const std::function<void()>& task) {
  const Clock::time_point start = Clock::now();
  task();
  time_alone += Clock::now() - start;
}

int start_thread_pool(int wanted) {
  thread_local int most_wanted = 1, started = 1;
  if (wanted > most_wanted) {
    most_wanted = wanted;
    int more = wanted - started;
    while (more > 0 && !has_room_for(more)) more /= 2;
    started += more;
    if (more > 0 && omp_get_proc_bind() == omp_proc_bind_false) start_apart(started);
  }
  return std::min(wanted, started);
}

}  // namespace bdd
