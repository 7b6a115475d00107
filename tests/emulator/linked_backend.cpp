// Takes the place of kernels/gpu_loader.cpp: the linker finds this definition first.
#include "kernels/gpu.hpp"

namespace bdd {

GpuBackend& gpu_backend() { return *static_cast<GpuBackend*>(bdd_cuda_backend(BDD_VERSION)); }

}  // namespace bdd
