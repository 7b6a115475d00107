// The stand-in must catch the faults that a real card may let pass.
#include <numeric>

#include "kernels/cuda/primitives.cuh"
#include "kernels/cuda/row_sums.cuh"
#include "tests/emulator/emulator.hpp"
#include "tests/support/files.hpp"

namespace bdd::cuda {
namespace {

using test::error_of;
using testing::ElementsAre;
using testing::HasSubstr;

struct Rig {
  explicit Rig(std::size_t count = 64) {
    stream.upload(arena, numbers, std::vector<int>(count, 0));
  }

  Stream stream;
  Arena arena;
  Span<int> numbers;
};

__global__ void reverse_kernel(Span<int> numbers, bool with_barrier) {
  int* shared = reinterpret_cast<int*>(shared_memory);
  shared[threadIdx.x] = static_cast<int>(threadIdx.x);
  if (with_barrier) __syncthreads();
  numbers[threadIdx.x] = shared[blockDim.x - 1 - threadIdx.x];
}

__global__ void uneven_barrier_kernel() {
  if (threadIdx.x > 0) __syncthreads();
}

TEST(StandIn, CatchesAMissingBarrier) {
  std::vector<int> reversed(64);
  std::iota(reversed.rbegin(), reversed.rend(), 0);
  for (const bool with_barrier : {true, false}) {
    const Rig rig;
    rig.stream.launch(reverse_kernel, {1, 64, 64 * sizeof(int)}, rig.numbers, with_barrier);
    EXPECT_EQ(rig.stream.download(rig.numbers) == reversed, with_barrier);
  }
  EXPECT_DEATH(Stream().launch(uneven_barrier_kernel, {1}),
               "a barrier that some threads never reach");
}

TEST(StandIn, CatchesAMissingEventWait) {
  for (const bool with_wait : {true, false}) {
    int wrong = 0;
    for (std::uint64_t seed = 0; seed < 20; ++seed) {
      emulator::Setup setup;
      setup.seed = seed;
      emulator::reset(setup);
      const Rig rig(1);
      const Stream writer;
      const Event written;
      writer.for_each(1, [numbers = rig.numbers](int) { numbers[0] = 7; });
      writer.record(written);
      if (with_wait) rig.stream.wait_for(written);
      wrong += rig.stream.download_last(rig.numbers) != 7 ? 1 : 0;
    }
    with_wait ? [&] { EXPECT_EQ(wrong, 0); }() : [&] { EXPECT_GT(wrong, 4); }();
  }
}

TEST(StandIn, CatchesAHostReadOfDeviceMemory) {
  EXPECT_DEATH(std::exit(Rig().numbers.data[0]), "the host touched device memory");
}

TEST(StandIn, CatchesOverruns) {
  const auto write_at = [](int index) {
    const Rig rig;
    rig.stream.for_each(1, [data = rig.numbers.data, index](int) { data[index] = 1; });
  };
  write_at(63);
  EXPECT_DEATH(write_at(64), "overrun of device memory");
  EXPECT_DEATH(write_at(-1), "overrun of device memory");
  const Rig rig;
  EXPECT_DEATH(rig.stream.download(Span<int>{rig.numbers.data, 65}),
               "outside its device allocation");
  EXPECT_DEATH((rig.stream.launch(reverse_kernel, {1, 64, 63 * sizeof(int)}, rig.numbers, true),
                rig.stream.finish()),
               "overrun of shared memory");
}

TEST(StandIn, CatchesAReleaseBeforeTheWorkIsDone) {
  const auto use_and_release = [](const auto& release) {
    const Stream stream;
    auto* number = static_cast<int*>(allocate(sizeof(int)).release());
    stream.for_each(1, [number](int) { *number = 1; });
    release(number);
  };
  use_and_release(free_device_memory);
  EXPECT_DEATH(use_and_release(cudaFree), "freed while work is queued");
}

TEST(StandIn, CatchesALeak) {
  EXPECT_DEATH(std::exit(allocate(8).release() == nullptr),
               "leak: 1 objects, among them device memory");
}

TEST(StandIn, PoisonsNewMemory) {
  Rig rig;
  Span<float> fresh;
  rig.arena.fit(fresh, 1);
  EXPECT_TRUE(std::isnan(rig.stream.download_last(fresh)));
}

TEST(StandIn, HoldsLaunchesToTheCardsLimits) {
  const Rig rig;
  const auto error = [&](LaunchShape shape) {
    return error_of<GpuFailure>(
        [&] { rig.stream.launch(reverse_kernel, shape, rig.numbers, true); });
  };
  EXPECT_THAT(error({1, 1025, 8192}), HasSubstr("cudaLaunchKernelEx"));
  EXPECT_THAT(error({1, 64, 50'000}), HasSubstr("cudaLaunchKernelEx"));
  EXPECT_NE(
      cudaFuncSetAttribute(reverse_kernel, cudaFuncAttributeMaxDynamicSharedMemorySize, 70'000),
      cudaSuccess);
}

TEST(StandIn, FollowsTheRulesOfCapture) {
  const Rig rig(1);
  const Recording graph = rig.stream.capture(
      [&] { rig.stream.for_each(1, [numbers = rig.numbers](int) { ++numbers[0]; }); });
  EXPECT_EQ(rig.stream.download_last(rig.numbers), 0);
  rig.stream.replay(graph);
  rig.stream.replay(graph);
  EXPECT_EQ(rig.stream.download_last(rig.numbers), 2);
  const Event outside;
  rig.stream.record(outside);
  for (const auto& forbidden :
       std::vector<std::function<void()>>{[&] { rig.stream.finish(); }, [] { allocate(8); },
                                          [&] { rig.stream.wait_for(outside); }}) {
    EXPECT_THROW(rig.stream.capture(forbidden), GpuFailure);
  }
}

TEST(RowSums, TakeOneRowOrOneColumn) {
  const auto sums_of = [](const std::vector<int>& starts, const std::vector<int>& columns,
                          const std::vector<float>& terms) {
    Rig rig;
    Span<int> row_starts, indices;
    Span<float> ones, input, sums;
    rig.stream.upload(rig.arena, row_starts, starts);
    rig.stream.upload(rig.arena, indices, columns);
    rig.stream.upload(rig.arena, ones, std::vector<float>(columns.size(), 1));
    rig.stream.upload(rig.arena, input, terms);
    rig.stream.upload(rig.arena, sums, std::vector<float>(starts.size() - 1));
    RowSums product(rig.stream);
    product.bind(row_starts, indices, ones, input, sums);
    product.run();
    return rig.stream.download(sums);
  };
  EXPECT_THAT(sums_of({0, 2}, {0, 2}, {1, 2, 4}), ElementsAre(5));
  EXPECT_THAT(sums_of({0, 1, 1, 2}, {0, 0}, {3}), ElementsAre(3, 0, 3));
}

TEST(Primitives, SortScanAndSum) {
  Rig rig;
  Primitives primitives(rig.stream);
  Span<std::uint64_t> keys;
  Span<int> values, starts;
  Span<double> terms, sums;
  rig.stream.upload(rig.arena, keys, {5, 1ULL << 40, 5, 2});
  rig.stream.upload(rig.arena, values, {3, 1, 0, 2});
  primitives.sort_by_key(keys, values);
  EXPECT_THAT(rig.stream.download(values), ElementsAre(2, 3, 0, 1));
  primitives.exclusive_scan(values);
  EXPECT_THAT(rig.stream.download(values), ElementsAre(0, 2, 5, 5));

  std::vector<double> counted(1000);
  std::iota(counted.begin(), counted.end(), 1);
  rig.stream.upload(rig.arena, terms, counted);
  rig.stream.upload(rig.arena, starts, {0, 4, 4, 1000});
  rig.arena.fit(sums, 3, false);
  primitives.sum_segments(terms, starts, sums);
  EXPECT_THAT(rig.stream.download(sums), ElementsAre(10, 0, 500490));
}

}  // namespace
}  // namespace bdd::cuda
