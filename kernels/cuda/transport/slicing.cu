#include "kernels/cuda/transport/slicing.cuh"

namespace bdd::cuda {

int Slicing::cut(Span<int> starts, Span<int> block_of_item, Span<int> first_item) {
  const Stream& stream = primitives_.stream;
  const std::size_t items = block_of_item.size, blocks = first_item.size - 1;
  arena_.fit(positions_.first_position, blocks + 1, false);
  const Span<int> first_position = positions_.first_position;
  stream.for_each(blocks + 1, [=] __device__(int b) {
    const int count = static_cast<std::size_t>(b) < blocks ? first_item[b + 1] - first_item[b] : 0;
    first_position[b] = (count + kSliceWidth - 1) / kSliceWidth * kSliceWidth;
  });
  primitives_.exclusive_scan(first_position);
  const int position_count = stream.download_last(first_position);

  arena_.fit(positions_.item_at, position_count);
  arena_.fit(positions_.position_of, items);
  arena_.fit(positions_.slice_start, position_count / kSliceWidth + 1);
  arena_.fit(keys_, items);
  arena_.fit(order_, items);
  const Positions positions = positions_;
  const Span<std::uint64_t> keys = keys_;
  const Span<int> order = order_;
  stream.fill_bytes(positions.item_at, 0xff);
  stream.fill_bytes(positions.slice_start, 0);
  stream.for_each(items, [=] __device__(int item) {
    const auto length = static_cast<std::uint32_t>(starts[item + 1] - starts[item]);
    keys[item] = static_cast<std::uint64_t>(block_of_item[item]) << 32 | ~length;
    order[item] = item;
  });
  primitives_.sort_by_key(keys, order);
  stream.for_each(items, [=] __device__(int rank) {
    const int item = order[rank], block = block_of_item[item];
    const int position = first_position[block] + rank - first_item[block];
    positions.item_at[position] = item;
    positions.position_of[item] = position;
    if (position % kSliceWidth == 0) {
      positions.slice_start[position / kSliceWidth] =
          (starts[item + 1] - starts[item]) * kSliceWidth;
    }
  });
  primitives_.exclusive_scan(positions.slice_start);
  return stream.download_last(positions.slice_start);
}

}  // namespace bdd::cuda
