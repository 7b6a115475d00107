#include "src/lp/placement.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "bdd/error.hpp"
#include "src/base/assert.hpp"

namespace bdd::lp {
namespace {

// A column, an interior row, or a copy of a border row.
struct Line {
  std::uint32_t origin, block;
  int length = 0, position = 0, next_slot = 0;
  double weight = 0, activity = 0;
};

// Gives each line its position and its first slot. Returns each block's positions, which are never
// empty.
std::vector<PositionRange> slice(std::vector<Line>& lines, std::uint32_t blocks,
                                 SlicedMatrix& matrix) {
  std::vector<std::uint32_t> order(lines.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(lines[a].block, -lines[a].length) <
           std::pair(lines[b].block, -lines[b].length);
  });
  std::vector<PositionRange> positions_of;
  auto next = order.begin();
  for (std::uint32_t block = 0; block < blocks; ++block) {
    const auto in_block = [&] { return next != order.end() && lines[*next].block == block; };
    PositionRange positions{static_cast<int>(matrix.slice_starts.size() - 1) * kLpSliceWidth, 0};
    do {
      const int start = matrix.slice_starts.back();
      const std::int64_t end =
          start + std::int64_t{kLpSliceWidth} * (in_block() ? lines[*next].length : 0);
      if (std::max<std::int64_t>(end, positions.first + positions.count) >
          std::numeric_limits<int>::max() / 2) {
        throw InputError("the blocks take more than 2^30 entries, with their padding");
      }
      for (int k = 0; k < kLpSliceWidth && in_block(); ++k, ++next) {
        lines[*next].position = positions.first + positions.count + k;
        lines[*next].next_slot = start + k;
      }
      matrix.slice_starts.push_back(static_cast<int>(end));
      positions.count += kLpSliceWidth;
    } while (in_block());
    positions_of.push_back(positions);
  }
  matrix.positions.resize(matrix.slice_starts.back());
  matrix.values.resize(matrix.slice_starts.back());
  return positions_of;
}

// Returns the number of slots.
int point_padding_at(int position, PositionRange own, SlicedMatrix& matrix) {
  const int first = matrix.slice_starts[own.first / kLpSliceWidth];
  const int end = matrix.slice_starts[(own.first + own.count) / kLpSliceWidth];
  std::fill(matrix.positions.begin() + first, matrix.positions.begin() + end, position);
  return end - first;
}

void add_entry(Line& line, int other_position, double value, SlicedMatrix& matrix) {
  matrix.positions[line.next_slot] = other_position;
  matrix.values[line.next_slot] = value;
  line.next_slot += kLpSliceWidth;
}

std::vector<double> by_position(const std::vector<Line>& lines, const SlicedMatrix& matrix,
                                const std::vector<double>& by_origin) {
  std::vector<double> values((matrix.slice_starts.size() - 1) * kLpSliceWidth, 0);
  for (const Line& line : lines) values[line.position] = by_origin[line.origin];
  return values;
}

// A copy's first share is its activity, plus its part of what the row lacks.
void add_border_row(const Line* first, const Line* end, double lower, double upper,
                    Layout& layout) {
  double weight = 0, activity = 0;
  for (const Line* copy = first; copy != end; ++copy) {
    weight += copy->weight;
    activity += copy->activity;
  }
  for (const Line* copy = first; copy != end; ++copy) {
    const double part = std::max(copy->weight / weight, 1e-100);
    layout.copy_position.push_back(copy->position);
    layout.copy_border.push_back(static_cast<int>(layout.border_starts.size() - 1));
    layout.copy_part.push_back(part);
    layout.start_shares.push_back(copy->activity +
                                  part * (std::clamp(activity, lower, upper) - activity));
  }
  layout.border_starts.push_back(static_cast<int>(layout.copy_position.size()));
}

}  // namespace

Placement place(const Scaled& scaled, const Labels& block_of_column, const Point& start) {
  BDD_ASSERT(block_of_column.size() == scaled.model.matrix.columns());
  const LinearProgram& model = scaled.model;
  Labels labels = block_of_column;
  const std::uint32_t blocks = std::max(renumber(labels), 1U);
  std::vector<Line> columns, rows;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    columns.push_back(
        {j, labels[j], static_cast<int>(model.matrix.starts[j + 1] - model.matrix.starts[j])});
  }

  // A row's lines lie together.
  const SparseMatrix by_row = model.matrix.transposed();
  std::vector<std::size_t> line_of_entry, first_line{0}, line_in_block(blocks, SIZE_MAX);
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    for_each_entry(by_row, i, [&](std::uint32_t j, double a) {
      std::size_t& line = line_in_block[labels[j]];
      if (line == SIZE_MAX || line < first_line.back()) {
        line = rows.size();
        rows.push_back({i, labels[j]});
      }
      ++rows[line].length;
      rows[line].weight += std::abs(a) / scaled.column_weights[j];
      rows[line].activity += a * start.values[j];
      line_of_entry.push_back(line);
    });
    if (rows.size() == first_line.back()) rows.push_back({i, 0});
    first_line.push_back(rows.size());
  }

  Placement placement;
  Layout& layout = placement.layout;
  const std::vector<PositionRange> column_positions = slice(columns, blocks, layout.by_column);
  const std::vector<PositionRange> row_positions = slice(rows, blocks, layout.by_row);
  for (std::uint32_t b = 0; b < blocks; ++b) {
    point_padding_at(column_positions[b].first, row_positions[b], layout.by_row);
    layout.blocks.push_back(
        {column_positions[b], row_positions[b],
         point_padding_at(row_positions[b].first, column_positions[b], layout.by_column)});
  }
  for (std::size_t at = 0; at < by_row.values.size(); ++at) {
    Line &row = rows[line_of_entry[at]], &column = columns[by_row.indices[at]];
    add_entry(row, column.position, by_row.values[at], layout.by_row);
    add_entry(column, row.position, by_row.values[at], layout.by_column);
  }
  for (const Line& column : columns) placement.position_of_column.push_back(column.position);
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    const Line *first = rows.data() + first_line[i], *end = rows.data() + first_line[i + 1];
    placement.position_of_row.push_back(first->position);
    if (end - first > 1) add_border_row(first, end, model.row_lower[i], model.row_upper[i], layout);
  }

  layout.cost = by_position(columns, layout.by_column, model.cost);
  layout.lower = by_position(columns, layout.by_column, model.lower);
  layout.upper = by_position(columns, layout.by_column, model.upper);
  layout.start_values = by_position(columns, layout.by_column, start.values);
  if (std::any_of(model.quadratic.begin(), model.quadratic.end(), [](double q) { return q > 0; })) {
    layout.quadratic = by_position(columns, layout.by_column, model.quadratic);
  }
  layout.row_lower = by_position(rows, layout.by_row, model.row_lower);
  layout.row_upper = by_position(rows, layout.by_row, model.row_upper);
  layout.start_prices = by_position(rows, layout.by_row, start.prices);
  return placement;
}

}  // namespace bdd::lp
