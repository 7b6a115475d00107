// Takes the place of kernels/gpu_loader.cpp: the linker finds this definition first.
#include "kernels/gpu.hpp"
#include "tests/emulator/machine.hpp"

namespace bdd {

bool has_gpu_driver() {
  const emulator::Setup& setup = emulator::machine().setup;
  return setup.driver_version > 0 && setup.devices > 0;
}

GpuBackend& gpu_backend() { return *static_cast<GpuBackend*>(bdd_cuda_backend(BDD_VERSION)); }

}  // namespace bdd
