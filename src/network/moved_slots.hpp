#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace bdd {

// The tree's slots beside which a reduced cost may have changed, listed as long as they are few.
// A slot stands for its resting leaves too.
class MovedSlots {
 public:
  bool are_few() const { return few_; }
  const std::vector<std::uint32_t>& list() const { return list_; }

  void add(std::uint32_t slot) {
    if (!few_ || listed_[slot] != 0) return;
    listed_[slot] = 1;
    list_.push_back(slot);
    few_ = list_.size() <= listed_.size() / 8;
  }
  void add_all() { few_ = false; }
  void clear() {
    for (const std::uint32_t slot : list_) listed_[slot] = 0;
    list_.clear();
    few_ = true;
  }

  // For when the slots are numbered anew.
  void reset(std::size_t slots) {
    listed_.assign(slots, 0);
    list_.clear();
    few_ = false;
  }
  // A leaf wakes into a new last slot, or leaves that to rest at `parent`.
  void add_slot(std::uint32_t slot) {
    listed_.push_back(0);
    add(slot);
  }
  void drop_slot(std::uint32_t slot, std::uint32_t parent) {
    const bool was_listed = listed_[slot] != 0;
    listed_.pop_back();
    if (!was_listed) return;
    list_.erase(std::find(list_.rbegin(), list_.rend(), slot).base() - 1);
    add(parent);
  }

 private:
  std::vector<std::uint32_t> list_;
  std::vector<std::uint8_t> listed_;
  bool few_ = false;
};

}  // namespace bdd
