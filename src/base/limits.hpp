#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "bdd/result.hpp"

namespace bdd {

// Once a limit is reached, this much time may go into making the last plan feasible.
constexpr double kGraceSeconds = 0.4;

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// The clock and the interrupt flag. They only ever stop a solve; they never steer it.
class Limits {
 public:
  Limits() = default;
  explicit Limits(std::optional<double> seconds, const std::atomic<bool>* interrupt = nullptr)
      : seconds_(seconds), interrupt_(interrupt) {}

  std::optional<Status> reached() const {
    if (interrupt_ != nullptr && interrupt_->load()) return Status::interrupted;
    if (seconds_ && watch_.seconds() >= *seconds_) return Status::time_limit;
    return std::nullopt;
  }

  std::optional<double> seconds_left() const {
    return seconds_ ? std::optional(*seconds_ - watch_.seconds()) : std::nullopt;
  }
  const std::atomic<bool>* interrupt() const { return interrupt_; }

 private:
  Stopwatch watch_;
  std::optional<double> seconds_;
  const std::atomic<bool>* interrupt_ = nullptr;
};

}  // namespace bdd
