#pragma once

#include <cstdint>

#include "src/base/portable.hpp"

namespace bdd::lp {

// Watches an error that ought to keep falling.
class Halvings {
 public:
  void note(double error, std::int64_t steps) {
    if (!(error < least_ / 2)) return;
    least_ = error;
    last_at_ = steps;
  }
  // It has not halved in `patience` steps, and in as many more as led to its last halving.
  bool stalled(std::int64_t steps, std::int64_t patience) const {
    return steps >= patience + 2 * last_at_;
  }

 private:
  double least_ = kInfinity;
  std::int64_t last_at_ = 0;
};

}  // namespace bdd::lp
