#pragma once

#include <limits>

// Marks arithmetic that is compiled for both the host and the device.
#ifdef __CUDACC__
#define BDD_ANYWHERE __host__ __device__ __forceinline__
#else
#define BDD_ANYWHERE inline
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

}  // namespace bdd
