#include "kernels/cuda/transport/slicing.cuh"

namespace bdd::cuda {

int Slicing::cut(Span<int> starts, Span<int> block_of_item, Span<int> first_item) {
  const Stream& stream = primitives_.stream;
  const std::size_t items = block_of_item.size, blocks = first_item.size - 1;
  arena_.fit(lanes_.first_lane, blocks + 1, false);
  const Span<int> first_lane = lanes_.first_lane;
  stream.for_each(blocks + 1, [=] __device__(int b) {
    const int count = static_cast<std::size_t>(b) < blocks ? first_item[b + 1] - first_item[b] : 0;
    first_lane[b] = (count + kSliceWidth - 1) / kSliceWidth * kSliceWidth;
  });
  primitives_.exclusive_scan(first_lane);
  const int lane_count = stream.download_last(first_lane);

  arena_.fit(lanes_.item_at, lane_count);
  arena_.fit(lanes_.lane_of, items);
  arena_.fit(lanes_.slice_start, lane_count / kSliceWidth + 1);
  arena_.fit(keys_, items);
  arena_.fit(order_, items);
  const Lanes lanes = lanes_;
  const Span<std::uint64_t> keys = keys_;
  const Span<int> order = order_;
  stream.fill_bytes(lanes.item_at, 0xff);
  stream.fill_bytes(lanes.slice_start, 0);
  stream.for_each(items, [=] __device__(int item) {
    const auto length = static_cast<std::uint32_t>(starts[item + 1] - starts[item]);
    keys[item] = static_cast<std::uint64_t>(block_of_item[item]) << 32 | ~length;
    order[item] = item;
  });
  primitives_.sort_by_key(keys, order);
  stream.for_each(items, [=] __device__(int rank) {
    const int item = order[rank], block = block_of_item[item];
    const int lane = first_lane[block] + rank - first_item[block];
    lanes.item_at[lane] = item;
    lanes.lane_of[item] = lane;
    if (lane % kSliceWidth == 0) {
      lanes.slice_start[lane / kSliceWidth] = (starts[item + 1] - starts[item]) * kSliceWidth;
    }
  });
  primitives_.exclusive_scan(lanes.slice_start);
  return stream.download_last(lanes.slice_start);
}

}  // namespace bdd::cuda
