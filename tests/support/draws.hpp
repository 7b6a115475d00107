#pragma once

#include <cstdint>

namespace bdd::test {

// How many of a property test's draws to take, or to expect of one kind. The sanitizers make each
// about six times as slow.
constexpr std::uint64_t draws(std::uint64_t in_full) {
#ifdef __SANITIZE_ADDRESS__
  return in_full / 6;
#else
  return in_full;
#endif
}

}  // namespace bdd::test
