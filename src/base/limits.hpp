#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "bdd/result.hpp"

namespace bdd {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// Ends work that has nothing to show until it is done.
struct LimitReached {
  Status status;
};

// The clock and the interrupt flag. They only ever stop a solve; they never steer it.
class Limits {
 public:
  Limits() = default;
  explicit Limits(std::optional<double> seconds, const std::atomic<bool>* interrupt = nullptr)
      : seconds_(seconds), interrupt_(interrupt) {}

  std::optional<Status> reached() const {
    const bool interrupted = interrupt_ != nullptr && interrupt_->load();
    if (!interrupted && !(seconds_ && watch_.seconds() >= *seconds_)) return std::nullopt;
    if (has_grace_ && may_have_grace_) {
      if (!noticed_) noticed_.emplace();
      if (noticed_->seconds() < kGraceSeconds) return std::nullopt;
    }
    return interrupted ? Status::interrupted : Status::time_limit;
  }

  void enforce() const {
    if (const std::optional<Status> status = reached()) throw LimitReached{*status};
  }

  // The same limits a moment later, for making a last plan feasible on one thread. Where none is
  // reached, as after a round limit, that takes as long as it needs.
  Limits with_grace() const {
    Limits later = *this;
    later.has_grace_ = true;
    return later;
  }
  // For a solve within a solve, whose own last plan is of no use.
  Limits never_with_grace() const {
    Limits strict = *this;
    strict.may_have_grace_ = false;
    return strict;
  }

 private:
  static constexpr double kGraceSeconds = 0.4;

  Stopwatch watch_;
  bool has_grace_ = false, may_have_grace_ = true;
  mutable std::optional<Stopwatch> noticed_;
  std::optional<double> seconds_;
  const std::atomic<bool>* interrupt_ = nullptr;
};

}  // namespace bdd
