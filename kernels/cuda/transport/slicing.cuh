#pragma once

#include "kernels/cuda/primitives.cuh"
#include "kernels/transport/layout.hpp"

namespace bdd::cuda {

// Where rows, or copies, stand in the layout. Each block's positions fill whole slices.
struct Positions {
  Span<int> first_position;  // By block, with the total at the end.
  Span<int> item_at;         // By position; negative for padding.
  Span<int> position_of;     // By item.
  Span<int> slice_start;

  __device__ int first_slot(int position) const {
    return slice_start[position / kSliceWidth] + position % kSliceWidth;
  }
  __device__ int end_slot(int position) const { return slice_start[position / kSliceWidth + 1]; }
};

// Sorts each block's items by falling length and cuts them into slices.
class Slicing {
 public:
  explicit Slicing(Primitives& primitives) : primitives_(primitives) {}

  // Item k has the length starts[k + 1] - starts[k]. Items are grouped by block.
  // Returns the number of slots.
  int cut(Span<int> starts, Span<int> block_of_item, Span<int> first_item);
  const Positions& positions() const { return positions_; }

 private:
  Primitives& primitives_;
  Arena arena_;
  Positions positions_;
  Span<std::uint64_t> keys_;
  Span<int> order_;
};

}  // namespace bdd::cuda
