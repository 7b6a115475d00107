#pragma once

#include <cstdint>
#include <vector>

namespace bdd {

// The nodes at which a reduced cost may have changed, listed as long as they are few. At first
// they are all.
class MovedNodes {
 public:
  explicit MovedNodes(std::size_t nodes) : listed_(nodes, 0), most_(nodes / 8) {}

  bool are_few() const { return few_; }
  const std::vector<std::uint32_t>& list() const { return list_; }

  // Gives up the list if so many more might not fit.
  bool make_room(std::size_t count) { return few_ = few_ && list_.size() + count <= most_; }
  void add(std::uint32_t node) {
    if (listed_[node] != 0 || !make_room(1)) return;
    listed_[node] = 1;
    list_.push_back(node);
  }
  void add_all() { few_ = false; }
  void clear() {
    for (const std::uint32_t node : list_) listed_[node] = 0;
    list_.clear();
    few_ = true;
  }

 private:
  std::vector<std::uint32_t> list_;
  std::vector<std::uint8_t> listed_;
  std::size_t most_;
  bool few_ = false;
};

}  // namespace bdd
