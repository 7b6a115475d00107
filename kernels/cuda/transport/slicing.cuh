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

// Sorts each block's rows, and its copies, by falling length, and cuts them into slices.
class Slicing {
 public:
  // Item k has the length starts[k + 1] - starts[k].
  struct Items {
    Span<int> starts, block;
    std::vector<int> counts;  // By block.
  };

  explicit Slicing(Primitives& primitives) : primitives_(primitives) {}

  void cut(const Items& rows, const Items& copies);
  const Positions& rows() const { return sides_[0].positions; }
  const Positions& copies() const { return sides_[1].positions; }

  // The parts of `cut`. Both kinds share one sort, in which the rows come first.
  void sort(const Items& rows, const Items& copies);
  void place(int kind, const Items& items, int first_rank);

 private:
  struct Side {
    Positions positions;
    Span<int> firsts;  // Each block's first position, and then its first rank.
    Parcel<int> parcel;
  };

  Primitives& primitives_;
  Arena arena_;
  Side sides_[2];
  Span<std::uint32_t> keys_;
  Span<int> order_;
};

}  // namespace bdd::cuda
