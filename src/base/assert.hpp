// Checks of what our own code promises: sizes, and the order of calls. Users' input is checked
// elsewhere, in every build.
#pragma once

#include <string>

#include "bdd/error.hpp"

namespace bdd {

#ifdef BDD_ASSERTIONS
constexpr bool kAssertions = true;
#else
constexpr bool kAssertions = false;
#endif

// Throws, since the library never ends its caller's process.
[[noreturn]] inline void assertion_failed(const char* condition, const char* file, int line) {
  throw Error(std::string("internal error: ") + file + ":" + std::to_string(line) + ": " +
              condition);
}

}  // namespace bdd

// Compiled in every build, and run in those with the sanitizers.
#define BDD_ASSERT(condition)                                                                   \
  (::bdd::kAssertions && !(condition) ? ::bdd::assertion_failed(#condition, __FILE__, __LINE__) \
                                      : void())
