#pragma once

#include <cstdint>
#include <limits>

// Marks arithmetic that is compiled for both the host and the device, and code that runs
// on whichever of the two its compiler is for.
#ifdef __CUDACC__
#define BDD_ANYWHERE __host__ __device__ __forceinline__
#define BDD_DEVICE_CODE __device__
#else
#define BDD_ANYWHERE inline
#define BDD_DEVICE_CODE
#endif

namespace bdd {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kLargestDouble = std::numeric_limits<double>::max();

template <class T>
BDD_ANYWHERE T smaller(T a, T b) {
  return b < a ? b : a;
}

template <class T>
BDD_ANYWHERE T larger(T a, T b) {
  return a < b ? b : a;
}

template <class T>
BDD_ANYWHERE constexpr T divide_up(T count, T size) {
  return (count + size - 1) / size;
}

// The SplitMix64 finaliser: every bit of the input affects every bit of the output.
BDD_ANYWHERE std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31);
}

// How many of the first `count` sorted keys are below `key`.
template <class Keys, class Key>
BDD_DEVICE_CODE int count_below(const Keys& keys, int count, Key key) {
  int low = 0;
  for (int high = count; low < high;) {
    const int middle = low + (high - low) / 2;
    if (keys[middle] < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

}  // namespace bdd
