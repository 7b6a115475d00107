#include "bdd/devices.hpp"
#include "kernels/cpu/simd.hpp"
#include "kernels/gpu.hpp"
#include "src/base/parallel.hpp"
#include "src/base/parse.hpp"

namespace bdd {

Devices list_devices() {
  Devices devices{cpu::find_simd_kernels("auto")->name, thread_count(0), {}, ""};
  try {
    for (int index = 0, count = gpu_backend().device_count(); index < count; ++index) {
      const GpuFacts card = gpu_backend().facts(index);
      devices.gpus.push_back({index, card.name, card.generation, card.multiprocessors, card.memory,
                              card.shared_memory, card.emulated, card.problem});
    }
  } catch (const GpuFailure& failure) {
    devices.problem = failure.what();
  }
  return devices;
}

void start_device(const SolveOptions& options) {
  const std::optional<std::uint64_t> index = parse_count(options.device);
  try {
    if (index && *index < static_cast<std::uint64_t>(gpu_backend().device_count()))
      gpu_backend().facts(static_cast<int>(*index));
  } catch (const GpuFailure&) {
    return;
  }
}

}  // namespace bdd
