#include "kernels/cuda/transport/slicing.cuh"

namespace bdd::cuda {

void Slicing::cut(const Items& rows, const Items& copies) {
  sort(rows, copies);
  place(0, rows, 0);
  place(1, copies, static_cast<int>(rows.block.size));
}

// Lengths that the key has no room for count as equal, which costs only some padding.
void Slicing::sort(const Items& rows, const Items& copies) {
  const auto blocks = static_cast<std::uint32_t>(rows.counts.size());
  const std::uint32_t lengths = UINT32_MAX / (2 * blocks);
  const auto row_count = static_cast<int>(rows.block.size);
  arena_.fit(keys_, row_count + copies.block.size);
  arena_.fit(order_, keys_.size);
  const Span<std::uint32_t> keys = keys_;
  const Span<int> order = order_, row_starts = rows.starts, row_blocks = rows.block,
                  copy_starts = copies.starts, copy_blocks = copies.block;
  primitives_.stream.for_each(keys.size, [=] __device__(int at) {
    const bool is_row = at < row_count;
    const int item = order[at] = is_row ? at : at - row_count;
    const Span<int> starts = is_row ? row_starts : copy_starts;
    const std::uint32_t group = is_row ? row_blocks[item] : blocks + copy_blocks[item];
    const auto length = static_cast<std::uint32_t>(starts[item + 1] - starts[item]);
    keys[at] = group * lengths + (lengths - 1 - smaller(length, lengths - 1));
  });
  primitives_.sort_by_key(keys, order);
}

void Slicing::place(int kind, const Items& items, int first_rank) {
  const Stream& stream = primitives_.stream;
  const auto blocks = static_cast<int>(items.counts.size());
  std::vector<int> firsts(2 * (items.counts.size() + 1), 0);
  int* const ranks = &firsts[blocks + 1];
  ranks[0] = first_rank;
  for (int b = 0; b < blocks; ++b) {
    firsts[b + 1] = firsts[b] + divide_up(items.counts[b], kSliceWidth) * kSliceWidth;
    ranks[b + 1] = ranks[b] + items.counts[b];
  }
  const int count = firsts[blocks];
  Side& side = sides_[kind];
  arena_.fit(side.firsts, firsts.size(), false);
  side.parcel.send(stream, firsts, side.firsts);
  side.positions.first_position = {side.firsts.data, firsts.size() / 2};
  arena_.fit(side.positions.item_at, count);
  arena_.fit(side.positions.position_of, items.block.size);
  arena_.fit(side.positions.slice_start, count / kSliceWidth + 1);

  const Positions positions = side.positions;
  const Span<int> order = order_, starts = items.starts,
                  first_ranks{side.firsts.data + blocks + 1, firsts.size() / 2};
  stream.for_each(count + 1, [=] __device__(int position) {
    if (position == count) {
      positions.slice_start[count / kSliceWidth] = 0;
      return;
    }
    const int block = count_below(positions.first_position, blocks, position + 1) - 1;
    const int rank = first_ranks[block] + position - positions.first_position[block];
    const int end = first_ranks[block + 1];
    positions.item_at[position] = rank < end ? order[rank] : -1;
    if (rank < end) positions.position_of[order[rank]] = position;
    if (position % kSliceWidth != 0) return;
    int longest = 0;
    for (int at = rank; at < smaller(end, rank + kSliceWidth); ++at)
      longest = larger(longest, starts[order[at] + 1] - starts[order[at]]);
    positions.slice_start[position / kSliceWidth] = longest * kSliceWidth;
  });
  primitives_.exclusive_scan(positions.slice_start);
}

}  // namespace bdd::cuda
