#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace bdd {

// What does not hold, in words. Keeps the first few and counts the rest.
class Faults {
 public:
  void add(std::string fault) {
    constexpr std::size_t kMaxKept = 10;
    if (kept_.size() < kMaxKept) {
      kept_.push_back(std::move(fault));
    } else {
      ++dropped_;
    }
  }

  bool empty() const { return kept_.empty(); }

  std::vector<std::string> list() const {
    std::vector<std::string> all = kept_;
    if (dropped_ > 0) all.push_back("and " + std::to_string(dropped_) + " more");
    return all;
  }

 private:
  std::vector<std::string> kept_;
  std::uint64_t dropped_ = 0;
};

}  // namespace bdd
