#include <dlfcn.h>

#include <filesystem>
#include <vector>

#include "kernels/gpu.hpp"

namespace bdd {
namespace {

namespace fs = std::filesystem;

constexpr const char* kModule = "libbdd-cuda.so";

// Beside the program in a build folder, and under lib/ once installed. In Python, the binary that
// holds this code is the package's module.
std::string find_module() {
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error).parent_path();
  std::vector<fs::path> folders{"/usr/local/lib/bdd-gpu", "/usr/lib/bdd-gpu"};
  if (!program.empty()) folders.insert(folders.begin(), {program, program / "../lib/bdd-gpu"});
  if (Dl_info binary{}; dladdr(&kModule, &binary) != 0 && binary.dli_fname[0] == '/') {
    folders.insert(folders.begin(), fs::path(binary.dli_fname).parent_path() / "lib/bdd-gpu");
  }
  for (const fs::path& folder : folders) {
    if (fs::exists(folder / kModule, error)) return folder / kModule;
  }
  return kModule;  // Wherever the dynamic linker looks.
}

void* open_library(const std::string& path) { return dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL); }

// The libraries stay loaded for good: CUDA does not survive being unloaded.
GpuBackend* load() {
  if (!BDD_HAS_CUDA) throw GpuFailure("this program was built without CUDA (nvcc was not found)");
  // Asking for the driver first spares other machines the time it takes to load cuSPARSE.
  if (open_library("libcuda.so.1") == nullptr) throw GpuFailure("no NVIDIA driver is installed");
  void* module = open_library(find_module());
  if (module == nullptr) {
    throw GpuFailure(std::string("the CUDA backend cannot be loaded: ") + dlerror());
  }
  const auto entry =
      reinterpret_cast<decltype(&bdd_cuda_backend)>(dlsym(module, "bdd_cuda_backend"));
  GpuBackend* backend = entry != nullptr ? entry(BDD_VERSION) : nullptr;
  if (backend == nullptr)
    throw GpuFailure(find_module() + " belongs to another version of bdd-gpu");
  return backend;
}

}  // namespace

GpuBackend& gpu_backend() {
  static GpuBackend* const backend = load();
  return *backend;
}

}  // namespace bdd
