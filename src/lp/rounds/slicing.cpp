#include "src/lp/rounds/slicing.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "bdd/error.hpp"
#include "src/base/portable.hpp"

namespace bdd::lp {
namespace {

using Lines = std::vector<BlockEntries::Line>;

// From here on, a line wastes little of a slice of its own.
constexpr std::uint32_t kLongLine = 48;
// Lines are sorted by length only among so many neighbours, which gather from the same places.
constexpr std::size_t kWindow = 4096;

void add_slice(std::uint32_t slots, AlignedVector<int>& starts) {
  const std::int64_t end = starts.back() + std::int64_t{slots} * kLpSliceWidth;
  if (std::max<std::int64_t>(end, starts.size() * kLpSliceWidth) >
      std::numeric_limits<int>::max() / 2)
    throw InputError("a block takes more than 2^30 entries, with its padding");
  starts.push_back(static_cast<int>(end));
}

PositionRange give_positions(Lines& lines, AlignedVector<int>& starts) {
  const auto next_position = [&] { return static_cast<int>(starts.size() - 1) * kLpSliceWidth; };
  PositionRange range{next_position(), 0, 0};
  for (BlockEntries::Line& line : lines) {
    if (line.length < kLongLine) continue;
    line.position = next_position();
    add_slice(divide_up<std::uint32_t>(line.length, kLpSliceWidth), starts);
  }
  range.long_end = next_position();
  for (std::size_t first = 0; first < lines.size(); first += kWindow) {
    const std::size_t end = std::min(first + kWindow, lines.size());
    std::array<int, kLongLine + 1> next{};
    for (std::size_t k = first; k < end; ++k) ++next[std::min(lines[k].length, kLongLine)];
    int position = next_position();
    for (std::uint32_t length = kLongLine; length-- > 0;) {
      position += std::exchange(next[length], position);
      while (next_position() < position) add_slice(length, starts);
    }
    for (std::size_t k = first; k < end; ++k) {
      if (lines[k].length < kLongLine) lines[k].position = next[lines[k].length]++;
    }
  }
  if (lines.empty()) add_slice(0, starts);
  range.end = next_position();
  return range;
}

// Where a line's next entry goes.
struct Cursor {
  Cursor(const BlockEntries::Line& line, const Block& block)
      : slot(block.slice_starts[line.position / kLpSliceWidth] + line.position % kLpSliceWidth),
        stride(line.length < kLongLine ? kLpSliceWidth : 1) {}

  void put(int other_position, float value, Block& block) {
    block.positions[slot] = other_position;
    block.values[slot] = value;
    slot += stride;
  }

  int slot, stride;
};

}  // namespace

void slice(BlockEntries& lines, Block& block) {
  block.slice_starts.assign(1, 0);
  block.columns = give_positions(lines.columns, block.slice_starts);
  const int column_slots = block.slice_starts.back();
  block.rows = give_positions(lines.rows, block.slice_starts);
  block.values.assign(block.slice_starts.back(), 0);
  block.positions.assign(block.slice_starts.back(), block.columns.first);
  std::fill_n(block.positions.begin(), column_slots, block.rows.first);

  struct Row {
    Row(const BlockEntries::Line& line, const Block& in)
        : cursor(line, in),
          position(line.position),
          factor(line.factor),
          own_factor(line.own_factor) {}

    Cursor cursor;
    int position;
    float factor, own_factor;
  };
  std::vector<Row> rows;
  rows.reserve(lines.rows.size());
  for (const auto& row : lines.rows) rows.emplace_back(row, block);
  const BlockEntries::Entry* entry = lines.entries.data();
  for (const BlockEntries::Line& column : lines.columns) {
    Cursor cursor(column, block);
    for (const auto* end = entry + column.length; entry < end; ++entry) {
      Row& row = rows[entry->row];
      const float value = entry->value * column.factor * row.factor;
      cursor.put(row.position, value * column.own_factor, block);
      row.cursor.put(column.position, -value * row.own_factor, block);
    }
  }
}

}  // namespace bdd::lp
