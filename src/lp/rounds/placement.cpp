#include "src/lp/rounds/placement.hpp"

#include <cmath>

#include "kernels/lp/view.hpp"
#include "src/base/parallel.hpp"

namespace bdd::lp {
namespace {

using Line = BlockEntries::Line;
constexpr auto kEndless = std::numeric_limits<float>::infinity();

// Padding stays at zero, whether it stands for a column or a row.
void fill_with_padding(Projections& lines, std::size_t count, bool with_keep) {
  lines.keep.assign(with_keep ? count : 0, 1);
  lines.shift.assign(count, -kEndless);
  lines.low.assign(count, 0);
  lines.high.assign(count, kEndless);
}

// A line with no working entry steps as if it had one.
double size_of(const Line& line, const Reaches& reaches) {
  return line.size > 0 ? line.size : reaches.weights[line.index];
}

}  // namespace

Placement::Placement(const LinearProgram& model, const Tuning& tuning, int threads)
    : model_(model),
      tuning_(tuning),
      threads_(thread_count(threads)),
      gatherer_(model.matrix, threads_) {}

void Placement::place(const Input& input) {
  value_unit_ = input.scaling.columns.typical;
  price_unit_ = input.scaling.rows.typical;
  layout_.lockstep = input.lockstep;
  gatherer_.prepare(input.cut, input.scaling);
  layout_.blocks.resize(input.cut.blocks());
  parts_.resize(input.cut.blocks());
  parallel_for(parts_.size(), threads_, [&](std::size_t block, int thread) {
    build(input, gatherer_.gather(input.cut, input.scaling, block, thread), layout_.blocks[block],
          parts_[block]);
  });
  build_border(input);
}

void Placement::build(const Input& input, BlockEntries& lines, Block& block, Part& part) const {
  const float copy_keep = layout_.freedom() / (layout_.freedom() + 1);
  const double fraction = std::sqrt(tuning_.step_fraction);
  bool with_keep = !model_.quadratic.empty();
  const auto scale = [&](Line& line, const Reaches& reaches) {
    line.size = size_of(line, reaches);
    line.factor = narrowed(fraction / std::sqrt(line.size));
    if (line.shared) line.own_factor = copy_keep;
    with_keep = with_keep || line.shared;
  };
  for (Line& row : lines.rows) scale(row, input.scaling.rows);
  for (Line& column : lines.columns) {
    scale(column, input.scaling.columns);
    if (!column.shared && !model_.quadratic.empty()) column.own_factor = damping(input, column, 1);
  }
  slice(lines, block);

  fill_with_padding(block.lines, block.rows.end, with_keep);
  part.lines.assign(block.rows.end, {});
  part.first_row = block.rows.first;
  part.copies.clear();
  block.copy_positions.clear();
  block.copy_borders.clear();
  block.copy_roots.clear();
  part.entries = lines.entries.size();
  part.first_squared_change = 0;
  const auto place_copy = [&](const Line& line) {
    block.lines.keep[line.position] = copy_keep;
    block.lines.shift[line.position] = 0;
    block.lines.low[line.position] = -kEndless;
    part.copies.push_back(line);
  };
  for (const Line& column : lines.columns)
    column.shared ? place_copy(column) : place_column(input, column, 1, block.lines, part);
  part.column_copies = part.copies.size();
  for (const Line& row : lines.rows)
    row.shared ? place_copy(row) : place_row(input, row, 1, block.lines, part);
}

float Placement::damping(const Input& input, const Line& column, double step) const {
  const double unit = input.scaling.columns.of(column.index) * column.factor;
  return static_cast<float>(1 / (1 + step * quadratic_of(model_, column.index) * unit * unit *
                                         value_unit_ / price_unit_));
}

void Placement::place_column(const Input& input, const Line& line, double step, Projections& to,
                             Part& part) const {
  const std::uint32_t j = line.index;
  const int at = line.position;
  const float unit = input.scaling.columns.of(j) * line.factor;
  const double value = input.anchor.values[j], per_value = 1 / (unit * value_unit_);
  const float keep = model_.quadratic.empty() ? 1 : to.keep[at] = damping(input, line, step);
  to.shift[at] = narrowed(-step * keep * input.pricing.reduced_costs[j] * unit / price_unit_);
  to.low[at] = narrowed((model_.lower[j] - value) * per_value);
  to.high[at] = narrowed((model_.upper[j] - value) * per_value);
  const double first = scalar::projected<true>(0.0F, to.shift[at], to.low[at], to.high[at]) / step;
  part.first_squared_change += first * first;
  part.lines[at] = {j, unit, value};
}

void Placement::place_row(const Input& input, const Line& line, double step, Projections& to,
                          Part& part) const {
  const std::uint32_t i = line.index;
  const int at = line.position;
  const float unit = input.scaling.rows.of(i) * line.factor;
  const double price = input.anchor.prices[i], activity = input.pricing.rows[i].activity;
  const double per_side = step * unit / value_unit_;
  to.shift[at] = narrowed((model_.row_lower[i] - activity) * per_side);
  to.high[at] = narrowed((model_.row_upper[i] - activity) * per_side);
  to.low[at] = narrowed(-price / (unit * price_unit_));
  const double first = scalar::projected<false>(0.0F, to.shift[at], to.low[at], to.high[at]) / step;
  part.first_squared_change += first * first;
  part.lines[at] = {i, unit, price};
}

// Gives each shared column, or row, its place on the border, and names that to its copies. One that
// no block has a copy of is `alone`.
void Placement::link_copies(const Cut& cut, bool of_columns, std::vector<Line>& border,
                            BlockEntries& alone) {
  const auto& shared = of_columns ? cut.pieces.shared_columns : cut.pieces.shared_rows;
  const auto& works = of_columns ? cut.working_set.columns() : cut.working_set.rows();
  if (shared.empty() || cut.blocks() == 1) return;
  std::vector<std::uint32_t>& line_of = border_line_of_[of_columns ? 0 : 1];
  line_of.resize(works.size());
  for (const std::uint32_t index : shared) line_of[index] = kNoLine;
  for (std::size_t b = 0; b < parts_.size(); ++b) {
    const Part& part = parts_[b];
    const std::size_t end = of_columns ? part.column_copies : part.copies.size();
    for (std::size_t k = of_columns ? 0 : part.column_copies; k < end; ++k) {
      const Line& copy = part.copies[k];
      std::uint32_t& line = line_of[copy.index];
      if (line == kNoLine) {
        line = static_cast<std::uint32_t>(border.size());
        border.emplace_back(copy.index);
      }
      border[line].size += copy.size;
      layout_.blocks[b].copy_positions.push_back(copy.position);
      layout_.blocks[b].copy_borders.push_back(static_cast<int>(line));
    }
  }
  for (const std::uint32_t index : shared) {
    if (works[index] != 0 && line_of[index] == kNoLine)
      (of_columns ? alone.columns : alone.rows).emplace_back(index);
  }
}

// The lines that are alone make a last block.
void Placement::build_border(const Input& input) {
  BlockEntries alone;
  std::vector<Line> border;
  link_copies(input.cut, true, border, alone);
  layout_.border_columns = static_cast<int>(border.size());
  link_copies(input.cut, false, border, alone);
  parallel_for(parts_.size(), threads_, [&](std::size_t b, int) {
    Block& block = layout_.blocks[b];
    for (std::size_t k = 0; k < parts_[b].copies.size(); ++k) {
      block.copy_roots.push_back(static_cast<float>(
          std::sqrt(parts_[b].copies[k].size / border[block.copy_borders[k]].size)));
    }
  });

  border_ = {};
  border_.lines.resize(border.size());
  border_.first_row = layout_.border_columns;
  fill_with_padding(layout_.border, border.size(), true);
  for (int at = 0; at < static_cast<int>(border.size()); ++at) {
    Line& line = border[at];
    line.position = at;
    line.factor = narrowed(std::sqrt(tuning_.step_fraction / line.size));
    at < layout_.border_columns
        ? place_column(input, line, layout_.freedom(), layout_.border, border_)
        : place_row(input, line, layout_.freedom(), layout_.border, border_);
  }
  if (!alone.columns.empty() || !alone.rows.empty())
    build(input, alone, layout_.blocks.emplace_back(), parts_.emplace_back());
}

std::size_t Placement::entries() const {
  std::size_t count = 0;
  for (const Part& part : parts_) count += part.entries;
  return count;
}

std::size_t Placement::copies() const {
  std::size_t count = 0;
  for (const Part& part : parts_) count += part.copies.size();
  return count;
}

double Placement::first_squared_change() const {
  double sum = border_.first_squared_change;
  for (const Part& part : parts_) sum += part.first_squared_change;
  return sum;
}

}  // namespace bdd::lp
