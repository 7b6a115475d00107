#pragma once

#include <cstdint>
#include <cstring>
#include <type_traits>
#include <utility>
#include <vector>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"

namespace bdd {

// Plain values, and vectors or strings of them, taken in the order in which they were put. All
// ranks run the same program, so they lie as in memory.
class Message {
 public:
  static constexpr std::size_t kWord = 8;  // Every item starts at a multiple of this.

  // A list that lies in a message.
  template <class Item>
  struct List {
    const Item* items;
    std::size_t size;
  };

  template <class... Items>
  static Message of(const Items&... items) {
    Message message;
    message.put(items...);
    return message;
  }

  template <class... Items>
  void put(const Items&... items) {
    (put_one(items), ...);
  }
  template <class Item>
  void put_list(const Item* items, std::size_t count) {
    put_one(count);
    copy(grow(count * sizeof(Item)), items, count * sizeof(Item));
  }
  // As `put(picked(all, positions))`, without the copy.
  template <class Item>
  void put_picked(const std::vector<Item>& all, const std::vector<std::uint32_t>& positions) {
    static_assert(alignof(Item) <= kWord);
    put_one(positions.size());
    auto* next = reinterpret_cast<Item*>(grow(positions.size() * sizeof(Item)));
    for (const std::uint32_t position : positions) *next++ = all[position];
  }

  template <class Item>
  Item take() {
    Item item{};
    take_into(item);
    return item;
  }
  template <class... Items>
  void take_into(Items&... items) {
    (take_one(items), ...);
  }
  template <class Item>
  List<Item> take_list() {
    static_assert(alignof(Item) <= kWord);
    const auto count = take<std::size_t>();
    return {reinterpret_cast<const Item*>(skip(count * sizeof(Item))), count};
  }
  // The reverse of `put_picked`.
  template <class Item>
  void take_back(const std::vector<std::uint32_t>& positions, std::vector<Item>& all) {
    const List<Item> list = take_list<Item>();
    for (std::size_t k = 0; k < list.size; ++k) all[positions[k]] = list.items[k];
  }

  std::vector<char> bytes;
  int sender = 0;

 private:
  static void copy(void* to, const void* from, std::size_t size) {
    if (size > 0) std::memcpy(to, from, size);
  }
  char* grow(std::size_t size) {
    const std::size_t first = bytes.size();
    bytes.resize(first + divide_up(size, kWord) * kWord);
    return bytes.data() + first;
  }
  const char* skip(std::size_t size) {
    if (size > bytes.size() - taken_)
      throw Error("a message between ranks is too short; do they all run the same program?");
    return bytes.data() + std::exchange(taken_, taken_ + divide_up(size, kWord) * kWord);
  }

  template <class Item>
  void put_one(const Item& item) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      copy(grow(sizeof item), &item, sizeof item);
    } else {
      put_list(item.data(), item.size());
    }
  }
  template <class Item>
  void take_one(Item& item) {
    if constexpr (std::is_trivially_copyable_v<Item>) {
      copy(&item, skip(sizeof item), sizeof item);
    } else {
      const auto count = take<std::size_t>();
      const std::size_t size = count * sizeof(typename Item::value_type);
      const char* first = skip(size);
      item.resize(count);
      copy(item.data(), first, size);
    }
  }

  std::size_t taken_ = 0;
};

}  // namespace bdd
