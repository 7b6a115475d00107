#include "src/solve/device.hpp"

#include "bdd/error.hpp"
#include "kernels/cpu/engine.hpp"

namespace bdd {

Device choose_device(const Task& task, const Monitor& monitor) {
  const std::string& wanted = task.options.device;
  if (wanted != "auto" && wanted != "cpu") {
    const std::string reason = "cannot use GPU " + wanted + ": this build has no CUDA backend";
    if (task.options.no_fallback) throw DeviceError(reason);
    monitor.warn(reason + "; running on the CPU");
  }
  constexpr std::size_t kSitesInLevel2Cache = 1000;
  return {"cpu", kSitesInLevel2Cache, [&task](EngineInput input) {
            return cpu::make_engine(std::move(input), task.kernels, task.threads);
          }};
}

}  // namespace bdd
