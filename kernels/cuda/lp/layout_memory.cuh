#pragma once

#include <array>
#include <cstring>

#include "kernels/cuda/runtime.cuh"
#include "kernels/lp/view.hpp"

namespace bdd::cuda {

// The `Memory` of kernels/lp/view.hpp. A layout has a dozen arrays for each block, so they go to
// the card in one copy, into memory that the next layout uses again.
class LayoutMemory {
 public:
  // Calls `make_views` twice: to learn the sizes, when all pointers are null, and then in earnest.
  template <class MakeViews>
  void load(const Stream& stream, const MakeViews& make_views) {
    for (const bool in_earnest : {false, true}) {
      in_earnest_ = in_earnest;
      bytes_ = 0;
      counts_ = {};
      make_views();
      if (in_earnest) break;
      staged_.resize(bytes_);
      arena_.fit(given_, bytes_);
      for (int pool = 0; pool < lp::kPools; ++pool) {
        arena_.fit(pools_[pool], counts_[pool]);
        stream.fill_bytes(pools_[pool], 0);
      }
    }
    stream.copy(given_.data, staged_.data(), bytes_, cudaMemcpyHostToDevice);
    stream.finish();
  }

  template <class Items>
  auto* copy(const Items& items) {
    constexpr std::size_t kAlignment = 128;
    using Item = typename Items::value_type;
    const std::size_t first = bytes_, size = items.size() * sizeof(Item);
    bytes_ += divide_up(size, kAlignment) * kAlignment;
    if (!in_earnest_ || size == 0) return static_cast<Item*>(nullptr);
    std::memcpy(staged_.data() + first, items.data(), size);
    return reinterpret_cast<Item*>(given_.data + first);
  }
  template <class Items>
  const auto* read(const Items& items) {
    return copy(items);
  }
  template <class Item>
  Span<Item> span(const std::vector<Item>& items) {
    return {copy(items), items.size()};
  }
  float* zeros(std::size_t count, lp::Pool pool) {
    counts_[pool] += count;
    return in_earnest_ ? pools_[pool].data + (counts_[pool] - count) : nullptr;
  }

  Span<float> pool(lp::Pool which) const { return pools_[which]; }

 private:
  Arena arena_;
  std::vector<char> staged_;
  Span<char> given_;
  std::array<Span<float>, lp::kPools> pools_;
  bool in_earnest_ = false;
  std::size_t bytes_ = 0;
  std::array<std::size_t, lp::kPools> counts_{};
};

}  // namespace bdd::cuda
