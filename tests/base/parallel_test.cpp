#include "src/base/parallel.hpp"

#include <gmock/gmock.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <chrono>
#include <stdexcept>
#include <thread>

#include "src/base/parallel_text.hpp"

namespace {
thread_local int affinity_changes = 0;
}

// Stands in for the C library's, so that a change shows even if it is undone at once.
extern "C" int sched_setaffinity(pid_t thread, std::size_t size, const cpu_set_t* set) noexcept {
  ++affinity_changes;
  return static_cast<int>(syscall(SYS_sched_setaffinity, thread, size, set));
}

namespace bdd::test {
namespace {

void work() { std::this_thread::sleep_for(std::chrono::microseconds(200)); }

TEST(ParallelFor, RunsEachTaskOnceAndLeavesEveryThreadFreeToMove) {
  cpu_set_t before;
  ASSERT_EQ(sched_getaffinity(0, sizeof before, &before), 0);
  for (const int threads : {2, 5, 3}) {
    std::vector<std::atomic<int>> runs(37);
    parallel_for(runs.size(), threads, [&](std::size_t task, int thread) {
      work();
      cpu_set_t now;
      sched_getaffinity(0, sizeof now, &now);
      runs[task] += CPU_EQUAL(&now, &before) && thread < threads ? 1 : 100;
    });
    for (const auto& count : runs) EXPECT_EQ(count, 1);
  }
}

TEST(ParallelFor, NeverChangesTheCallersAffinity) {
  std::thread([] {
    parallel_for(40, 2, [](std::size_t, int) { work(); });
    EXPECT_EQ(affinity_changes, 0);
  }).join();
}

TEST(ParallelFor, ThrowsWhatTheFirstFailingTaskThrew) {
  const auto fail_late = [](std::size_t task, int) {
    work();
    if (task >= 21) throw std::runtime_error(std::to_string(task));
  };
  EXPECT_THAT([&] { parallel_for(40, 4, fail_late); },
              testing::ThrowsMessage<std::runtime_error>("21"));
}

TEST(ParallelText, ComesInOrderOnAnyNumberOfThreads) {
  const auto format = [](std::size_t begin, std::size_t end, std::string& text) {
    for (; begin < end; ++begin) text += std::to_string(begin) + " ";
  };
  for (const std::size_t items : {0, 1, 512, 16'384, 16'385, 70'000}) {
    std::string expected;
    format(0, items, expected);
    for (const int threads : {1, 3}) {
      std::string text;
      format_in_order(items, threads, format, [&](std::string_view part) { text += part; });
      EXPECT_TRUE(text == expected) << items;
    }
  }
}

TEST(ParallelText, PassesOnAFailureToWrite) {
  const auto format = [](std::size_t, std::size_t, std::string& text) { text += "x"; };
  const auto full = [](std::string_view) { throw std::runtime_error("disk full"); };
  EXPECT_THROW(format_in_order(70'000, 3, format, full), std::runtime_error);
}

}  // namespace
}  // namespace bdd::test
