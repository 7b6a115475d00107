#include <dlfcn.h>
#include <unistd.h>

#include "kernels/gpu.hpp"
#include "src/base/module.hpp"

namespace bdd {
namespace {

GpuBackend* load_gpu_backend() {
  if (!BDD_HAS_CUDA) throw GpuFailure("this program was built without CUDA (nvcc was not found)");
  // Asking for the driver first spares other machines the time it takes to load cuSPARSE.
  if (dlopen("libcuda.so.1", RTLD_NOW | RTLD_LOCAL) == nullptr)
    throw GpuFailure("no NVIDIA driver is installed");
  std::string failure;
  void* backend = load_module("libbdd-cuda.so", "bdd_cuda_backend", failure);
  if (backend == nullptr) throw GpuFailure("the CUDA backend cannot be loaded: " + failure);
  return static_cast<GpuBackend*>(backend);
}

}  // namespace

// The second is how Windows offers a card to Linux.
bool has_gpu_driver() {
  return access("/dev/nvidiactl", F_OK) == 0 || access("/usr/lib/wsl/lib/libcuda.so.1", F_OK) == 0;
}

GpuBackend& gpu_backend() {
  static GpuBackend* const backend = load_gpu_backend();
  return *backend;
}

}  // namespace bdd
