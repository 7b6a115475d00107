// A thread block's threads as fibers. Each runs alone until it meets a barrier, in shuffled order,
// so a missing barrier gives a wrong answer.
#include <boost/context/detail/fcontext.hpp>
#include <memory>
#include <numeric>
#include <vector>

#include "tests/emulator/machine.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#include <sanitizer/common_interface_defs.h>
#else
#define __sanitizer_start_switch_fiber(...) static_cast<void>(0)
#define __sanitizer_finish_switch_fiber(...) static_cast<void>(0)
#endif

namespace bdd::cuda {
__thread double shared_memory[(256 << 10) / sizeof(double)];
}

namespace emulator {
namespace {

namespace context = boost::context::detail;

constexpr unsigned kWarp = 32;
constexpr std::size_t kStackBytes = 64 << 10;
constexpr std::size_t kSharedFence = 1024;

// A fiber runs one thread after another, for as long as they end without waiting.
struct Fiber {
  std::unique_ptr<char[]> stack{new char[kStackBytes]};
  context::fcontext_t resume = nullptr;
};

struct Barrier {
  std::vector<unsigned> waiting;
  int line = 0;
};

struct Warp {
  Barrier barrier;
  std::uint64_t given[kWarp], gathered[kWarp];
};

class Scheduler {
 public:
  void run_block(unsigned threads, const std::function<void()>& body) {
    body_ = &body;
    fiber_of_.assign(threads, nullptr);
    warps_.resize(threads / kWarp);
    ready_.resize(threads);
    std::iota(ready_.begin(), ready_.end(), 0);
    for (unfinished_ = threads; unfinished_ > 0;) {
      if (ready_.empty()) violation("a barrier that some threads never reach");
      std::swap(ready_.back(), ready_[machine().random.below(ready_.size())]);
      threadIdx = ready_.back();
      ready_.pop_back();
      Fiber*& fiber = fiber_of_[threadIdx.x];
      if (fiber == nullptr) fiber = idle_fiber();
      [[maybe_unused]] void* fake_stack = nullptr;
      __sanitizer_start_switch_fiber(&fake_stack, fiber->stack.get(), kStackBytes);
      fiber->resume = context::jump_fcontext(fiber->resume, this).fctx;
      __sanitizer_finish_switch_fiber(fake_stack, nullptr, nullptr);
    }
  }

  void wait_for_block(int line) {
    arrive(block_barrier_, blockDim.x, line);
    yield();
  }

  const std::uint64_t* exchange(std::uint64_t bits, int line) {
    if (threadIdx.x / kWarp >= warps_.size()) violation("a shuffle in a partial warp");
    Warp& warp = warps_[threadIdx.x / kWarp];
    warp.given[threadIdx.x % kWarp] = bits;
    if (arrive(warp.barrier, kWarp, line))
      std::memcpy(warp.gathered, warp.given, sizeof warp.given);
    yield();
    return warp.gathered;
  }

 private:
  static void fiber_main(context::transfer_t from) {
    auto& self = *static_cast<Scheduler*>(from.data);
    __sanitizer_finish_switch_fiber(nullptr, &self.main_stack_, &self.main_stack_bytes_);
    self.main_ = from.fctx;
    while (true) {
      (*self.body_)();
      --self.unfinished_;
      self.idle_.push_back(self.fiber_of_[threadIdx.x]);
      self.yield();
    }
  }

  Fiber* idle_fiber() {
    if (idle_.empty()) {
      Fiber& fiber = *fibers_.emplace_back(std::make_unique<Fiber>());
      fiber.resume =
          context::make_fcontext(fiber.stack.get() + kStackBytes, kStackBytes, fiber_main);
      return &fiber;
    }
    Fiber* fiber = idle_.back();
    idle_.pop_back();
    return fiber;
  }

  // Returns true for the last thread to arrive.
  bool arrive(Barrier& barrier, std::size_t threads, int line) {
    if (!barrier.waiting.empty() && barrier.line != line)
      violation("threads wait at different barriers");
    barrier.line = line;
    barrier.waiting.push_back(threadIdx.x);
    if (barrier.waiting.size() < threads) return false;
    ready_.insert(ready_.end(), barrier.waiting.begin(), barrier.waiting.end());
    barrier.waiting.clear();
    return true;
  }

  void yield() {
    [[maybe_unused]] void* fake_stack = nullptr;
    __sanitizer_start_switch_fiber(&fake_stack, main_stack_, main_stack_bytes_);
    main_ = context::jump_fcontext(main_, nullptr).fctx;
    __sanitizer_finish_switch_fiber(fake_stack, &main_stack_, &main_stack_bytes_);
  }

  const std::function<void()>* body_ = nullptr;
  std::vector<std::unique_ptr<Fiber>> fibers_;
  std::vector<Fiber*> idle_, fiber_of_;
  std::vector<unsigned> ready_;
  unsigned unfinished_ = 0;
  Barrier block_barrier_;
  std::vector<Warp> warps_;
  context::fcontext_t main_ = nullptr;
  [[maybe_unused]] const void* main_stack_ = nullptr;
  [[maybe_unused]] std::size_t main_stack_bytes_ = 0;
};

Scheduler& scheduler() {
  static thread_local Scheduler of_this_thread;
  return of_this_thread;
}

}  // namespace

void run_grid(const cudaLaunchConfig_t& config, const std::function<void()>& thread) {
  gridDim = config.gridDim;
  blockDim = config.blockDim;
  std::vector<unsigned> order(gridDim.x);
  for (unsigned k = 0; k < order.size(); ++k) {
    order[k] = k;
    std::swap(order[k], order[machine().random.below(k + 1)]);
  }
  char* shared = reinterpret_cast<char*>(bdd::cuda::shared_memory);
  for (const unsigned block : order) {
    blockIdx = block;
    poison(shared, config.dynamicSmemBytes + kSharedFence);
    scheduler().run_block(blockDim.x, thread);
    if (!is_poison(shared + config.dynamicSmemBytes, kSharedFence))
      violation("overrun of shared memory");
  }
}

void wait_for_block(int line) { scheduler().wait_for_block(line); }

const std::uint64_t* exchange_in_warp(unsigned mask, std::uint64_t bits, int line) {
  if (mask != 0xffffffffU) violation("only whole warps are emulated");
  return scheduler().exchange(bits, line);
}

}  // namespace emulator
