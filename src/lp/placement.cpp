#include "src/lp/placement.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include "bdd/error.hpp"

namespace bdd::general {
namespace {

// A column, an interior row, or a copy of a border row.
struct Line {
  std::uint32_t origin, block;
  int length = 0, lane = 0, next_slot = 0;
  double weight = 0, activity = 0;
};

// Gives each line its lane and its first slot. Returns each block's lanes, which are never empty.
std::vector<Lanes> slice(std::vector<Line>& lines, std::uint32_t blocks, SlicedMatrix& matrix) {
  std::vector<std::uint32_t> order(lines.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](std::uint32_t a, std::uint32_t b) {
    return std::pair(lines[a].block, -lines[a].length) <
           std::pair(lines[b].block, -lines[b].length);
  });
  std::vector<Lanes> lanes_of;
  auto next = order.begin();
  for (std::uint32_t block = 0; block < blocks; ++block) {
    const auto in_block = [&] { return next != order.end() && lines[*next].block == block; };
    Lanes lanes{static_cast<int>(matrix.slice_starts.size() - 1) * kLanes, 0};
    do {
      const int start = matrix.slice_starts.back();
      const std::int64_t end =
          start + std::int64_t{kLanes} * (in_block() ? lines[*next].length : 0);
      if (std::max<std::int64_t>(end, lanes.first + lanes.count) >
          std::numeric_limits<int>::max() / 2) {
        throw InputError("the blocks take more than 2^30 entries, with their padding");
      }
      for (int k = 0; k < kLanes && in_block(); ++k, ++next) {
        lines[*next].lane = lanes.first + lanes.count + k;
        lines[*next].next_slot = start + k;
      }
      matrix.slice_starts.push_back(static_cast<int>(end));
      lanes.count += kLanes;
    } while (in_block());
    lanes_of.push_back(lanes);
  }
  matrix.lanes.resize(matrix.slice_starts.back());
  matrix.values.resize(matrix.slice_starts.back());
  return lanes_of;
}

// Returns the number of slots.
int point_padding_at(int lane, Lanes own, SlicedMatrix& matrix) {
  const int first = matrix.slice_starts[own.first / kLanes];
  const int end = matrix.slice_starts[(own.first + own.count) / kLanes];
  std::fill(matrix.lanes.begin() + first, matrix.lanes.begin() + end, lane);
  return end - first;
}

void add_entry(Line& line, int other_lane, double value, SlicedMatrix& matrix) {
  matrix.lanes[line.next_slot] = other_lane;
  matrix.values[line.next_slot] = value;
  line.next_slot += kLanes;
}

std::vector<double> by_lane(const std::vector<Line>& lines, const SlicedMatrix& matrix,
                            const std::vector<double>& by_origin) {
  std::vector<double> values((matrix.slice_starts.size() - 1) * kLanes, 0);
  for (const Line& line : lines) values[line.lane] = by_origin[line.origin];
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
    layout.copy_lane.push_back(copy->lane);
    layout.copy_border.push_back(static_cast<int>(layout.border_starts.size() - 1));
    layout.copy_part.push_back(part);
    layout.start_shares.push_back(copy->activity +
                                  part * (std::clamp(activity, lower, upper) - activity));
  }
  layout.border_starts.push_back(static_cast<int>(layout.copy_lane.size()));
}

}  // namespace

Placement place(const Scaled& scaled, const Labels& block_of_column, const Point& start) {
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
  const std::vector<Lanes> column_lanes = slice(columns, blocks, layout.by_column);
  const std::vector<Lanes> row_lanes = slice(rows, blocks, layout.by_row);
  for (std::uint32_t b = 0; b < blocks; ++b) {
    point_padding_at(column_lanes[b].first, row_lanes[b], layout.by_row);
    layout.blocks.push_back(
        {column_lanes[b], row_lanes[b],
         point_padding_at(row_lanes[b].first, column_lanes[b], layout.by_column)});
  }
  for (std::size_t at = 0; at < by_row.values.size(); ++at) {
    Line &row = rows[line_of_entry[at]], &column = columns[by_row.indices[at]];
    add_entry(row, column.lane, by_row.values[at], layout.by_row);
    add_entry(column, row.lane, by_row.values[at], layout.by_column);
  }
  for (const Line& column : columns) placement.lane_of_column.push_back(column.lane);
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    const Line *first = rows.data() + first_line[i], *end = rows.data() + first_line[i + 1];
    placement.lane_of_row.push_back(first->lane);
    if (end - first > 1) add_border_row(first, end, model.row_lower[i], model.row_upper[i], layout);
  }

  layout.cost = by_lane(columns, layout.by_column, model.cost);
  layout.lower = by_lane(columns, layout.by_column, model.lower);
  layout.upper = by_lane(columns, layout.by_column, model.upper);
  layout.start_values = by_lane(columns, layout.by_column, start.values);
  if (std::any_of(model.quadratic.begin(), model.quadratic.end(), [](double q) { return q > 0; })) {
    layout.quadratic = by_lane(columns, layout.by_column, model.quadratic);
  }
  layout.row_lower = by_lane(rows, layout.by_row, model.row_lower);
  layout.row_upper = by_lane(rows, layout.by_row, model.row_upper);
  layout.start_prices = by_lane(rows, layout.by_row, start.prices);
  return placement;
}

}  // namespace bdd::general
