// libFuzzer's entry point. BDD_FUZZ_TARGET names the reader.
#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const kTarget = std::getenv("BDD_FUZZ_TARGET");
  bdd::test::feed(kTarget != nullptr ? kTarget : "tables",
                  {reinterpret_cast<const char*>(data), size});
  return 0;
}
