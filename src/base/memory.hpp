#pragma once

#include <new>
#include <string_view>
#include <vector>

namespace bdd {

// Throws InputError, with the estimate, if this process cannot have `bytes` more memory.
void require_memory(double bytes, std::string_view purpose);

// After work that took about `bytes` for a while. The allocator would keep the gaps that it left.
void give_back_free_memory(std::size_t bytes);

void advise_huge_pages(void* start, std::size_t bytes);

// For a large array that is filled once, where page faults would take much of the time.
template <class Item>
void reserve_in_huge_pages(std::vector<Item>& items, std::size_t count) {
  items.reserve(count);
  advise_huge_pages(items.data(), count * sizeof(Item));
}

// For arrays that start at a cache line, so that no vector of the processor's straddles two.
template <class Item>
struct AlignedAllocator {
  using value_type = Item;
  static constexpr std::align_val_t kCacheLine{64};

  AlignedAllocator() = default;
  template <class Other>
  explicit AlignedAllocator(const AlignedAllocator<Other>& /*other*/) {}

  Item* allocate(std::size_t count) {
    return static_cast<Item*>(operator new(count * sizeof(Item), kCacheLine));
  }
  void deallocate(Item* items, std::size_t /*count*/) { operator delete(items, kCacheLine); }
  bool operator==(const AlignedAllocator& /*other*/) const { return true; }
  bool operator!=(const AlignedAllocator& /*other*/) const { return false; }
};
template <class Item>
using AlignedVector = std::vector<Item, AlignedAllocator<Item>>;

template <class Item>
std::vector<Item> joined(const std::vector<std::vector<Item>>& parts) {
  std::size_t count = 0;
  for (const auto& part : parts) count += part.size();
  std::vector<Item> items;
  reserve_in_huge_pages(items, count);
  for (const auto& part : parts) items.insert(items.end(), part.begin(), part.end());
  return items;
}

}  // namespace bdd
