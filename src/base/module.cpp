#include "src/base/module.hpp"

#include <dlfcn.h>

#include <filesystem>
#include <vector>

namespace bdd {
namespace {

namespace fs = std::filesystem;

// Beside the program in a build folder, and under lib/ once installed. In Python, the binary that
// holds this code is the package's module.
std::string find_module(const std::string& file) {
  static const char kInThisBinary = 0;
  std::error_code error;
  const fs::path program = fs::read_symlink("/proc/self/exe", error).parent_path();
  std::vector<fs::path> folders{"/usr/local/lib/bdd-gpu", "/usr/lib/bdd-gpu"};
  if (!program.empty()) folders.insert(folders.begin(), {program, program / "../lib/bdd-gpu"});
  if (Dl_info binary{}; dladdr(&kInThisBinary, &binary) != 0 && binary.dli_fname[0] == '/') {
    folders.insert(folders.begin(), fs::path(binary.dli_fname).parent_path() / "lib/bdd-gpu");
  }
  for (const fs::path& folder : folders) {
    if (fs::exists(folder / file, error)) return folder / file;
  }
  return file;  // Wherever the dynamic linker looks.
}

}  // namespace

void* load_module(const std::string& file, const char* entry, std::string& failure) {
  const std::string path = find_module(file);
  void* module = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (module == nullptr) {
    failure = dlerror();
    return nullptr;
  }
  const auto enter = reinterpret_cast<void* (*)(const char*)>(dlsym(module, entry));
  void* backend = enter != nullptr ? enter(BDD_VERSION) : nullptr;
  if (backend == nullptr) failure = path + " belongs to another version of bdd-gpu";
  return backend;
}

}  // namespace bdd
