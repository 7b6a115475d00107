#include "src/lp/rounds/placement.hpp"

#include <cmath>

#include "kernels/lp/view.hpp"
#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"

namespace bdd::lp {
namespace {

using Line = BlockEntries::Line;
constexpr std::uint32_t kNoLine = ~std::uint32_t{0};
constexpr auto kEndless = std::numeric_limits<float>::infinity();

double sane(float move) { return std::abs(move) < kFar / 1e6 ? move : 0; }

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
    : model_(model), tuning_(tuning), threads_(thread_count(threads)), scratch_(threads_) {}

void Placement::place(const Input& input) {
  value_unit_ = input.scaling.columns.typical;
  price_unit_ = input.scaling.rows.typical;
  layout_.lockstep = input.lockstep;
  row_reaches_.resize(model_.matrix.rows);
  for (std::size_t i = 0; i < row_reaches_.size(); ++i)
    row_reaches_[i] = static_cast<float>(input.working_set.rows()[i]) * input.scaling.rows.of(i);

  const std::vector<std::vector<SharedEntry>> shared = deal_shared_columns(input);
  layout_.blocks.resize(shared.size());
  parts_.resize(shared.size());
  parallel_for(shared.size(), threads_, [&](std::size_t block, int thread) {
    gather(input, block, shared[block], scratch_[thread]);
    build(input, scratch_[thread].block, layout_.blocks[block], parts_[block]);
  });
  build_border(input);
}

// An entry of a shared column goes to its row's block, or to the first if that is shared too.
std::vector<std::vector<Placement::SharedEntry>> Placement::deal_shared_columns(
    const Input& input) const {
  const std::vector<std::uint32_t>& starts = input.block_starts;
  std::vector<std::vector<SharedEntry>> dealt(starts.size() - 1);
  if (dealt.size() == 1) return dealt;
  std::vector<std::uint32_t> block_of_piece;
  for (std::uint32_t b = 0; b < dealt.size(); ++b) block_of_piece.resize(starts[b + 1], b);
  for (const std::uint32_t j : input.pieces.shared_columns) {
    if (input.working_set.columns()[j] == 0) continue;
    for_each_entry(model_.matrix, j, [&](std::uint32_t i, double a) {
      const std::uint32_t piece = input.pieces.of_row[i];
      if (row_reaches_[i] > 0)
        dealt[piece == kShared ? 0 : block_of_piece[piece]].push_back({j, i, a});
    });
  }
  return dealt;
}

void Placement::gather(const Input& input, std::size_t block,
                       const std::vector<SharedEntry>& shared, Scratch& scratch) const {
  auto& [columns, rows, entries] = scratch.block;
  columns.clear();
  rows.clear();
  entries.clear();
  const bool cut = input.block_starts.size() > 2;
  scratch.line_of_row.resize(model_.matrix.rows, kNoLine);
  std::uint32_t* line_of_row = scratch.line_of_row.data();
  const auto line_of = [&, &rows = rows](std::uint32_t i) {
    if (line_of_row[i] == kNoLine) {
      line_of_row[i] = static_cast<std::uint32_t>(rows.size());
      rows.emplace_back(i, cut && input.pieces.of_row[i] == kShared);
    }
    return line_of_row[i];
  };
  const auto add = [&, &rows = rows, &entries = entries](Line& column, std::uint32_t i,
                                                         double weighted) {
    const std::uint32_t row = line_of(i);
    const float value = narrowed(weighted * row_reaches_[i]);
    entries.emplace_back(row, value);
    for (Line* line : {&column, &rows[row]}) {
      ++line->length;
      line->size += std::abs(value);
    }
  };

  const auto add_column = [&, &columns = columns](std::uint32_t j) {
    if (input.working_set.columns()[j] == 0) return;
    Line& column = columns.emplace_back(j);
    const double reach = input.scaling.columns.of(j);
    for_each_entry(model_.matrix, j, [&](std::uint32_t i, double a) {
      if (row_reaches_[i] > 0) add(column, i, a * reach);
    });
  };
  const auto add_row = [&](std::uint32_t i) {
    if (row_reaches_[i] > 0) line_of(i);
  };

  for (auto piece = input.block_starts[block]; piece < input.block_starts[block + 1]; ++piece) {
    for (const std::uint32_t j : input.pieces.columns.of(piece)) add_column(j);
    for (const std::uint32_t i : input.pieces.rows.of(piece)) add_row(i);
  }
  if (!cut) {
    for (const std::uint32_t j : input.pieces.shared_columns) add_column(j);
    for (const std::uint32_t i : input.pieces.shared_rows) add_row(i);
  }
  for (const auto& [j, i, a] : shared) {
    if (columns.empty() || columns.back().index != j) columns.emplace_back(j, true);
    add(columns.back(), i, a * input.scaling.columns.of(j));
  }
  for (const Line& row : rows) line_of_row[row.index] = kNoLine;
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

// A shared line that no block has a copy of goes to a last block, as a line of its own.
void Placement::build_border(const Input& input) {
  BlockEntries alone;
  std::vector<Line> border;
  layout_.border_columns = 0;
  for (Block& block : layout_.blocks) {
    block.copy_positions.clear();
    block.copy_borders.clear();
    block.copy_roots.clear();
  }
  for (const bool of_columns : {true, false}) {
    const auto& shared = of_columns ? input.pieces.shared_columns : input.pieces.shared_rows;
    const auto& works = of_columns ? input.working_set.columns() : input.working_set.rows();
    std::vector<std::uint32_t>& line_of = border_line_of_[of_columns ? 0 : 1];
    if (shared.empty() || parts_.size() == 1) continue;
    line_of.resize(works.size());
    for (const std::uint32_t index : shared) line_of[index] = kNoLine;
    for (std::size_t b = 0; b < parts_.size(); ++b) {
      const Part& part = parts_[b];
      for (std::size_t k = of_columns ? 0 : part.column_copies;
           k < (of_columns ? part.column_copies : part.copies.size()); ++k) {
        std::uint32_t& line = line_of[part.copies[k].index];
        if (line == kNoLine) {
          line = static_cast<std::uint32_t>(border.size());
          border.emplace_back(part.copies[k].index);
        }
        border[line].size += part.copies[k].size;
        layout_.blocks[b].copy_positions.push_back(part.copies[k].position);
        layout_.blocks[b].copy_borders.push_back(static_cast<int>(line));
      }
    }
    for (const std::uint32_t index : shared) {
      if (works[index] != 0 && line_of[index] == kNoLine)
        (of_columns ? alone.columns : alone.rows).emplace_back(index);
    }
    if (of_columns) layout_.border_columns = static_cast<int>(border.size());
  }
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

// Calls visit(number, part, projections, iterate). The border has the last number.
template <class Visit>
void Placement::for_each_part(const Sample& sample, const Visit& visit) const {
  parallel_for(parts_.size(), threads_, [&](std::size_t b, int) {
    visit(b, parts_[b], layout_.blocks[b].lines, sample.blocks[b]);
  });
  visit(parts_.size(), border_, layout_.border, sample.border);
}

// A line that the device has at a bound, or at no price, is exactly so in the point.
Placement::Distance Placement::read(const Sample& sample, Point& point) const {
  std::vector<Distance> distances(parts_.size() + 1);
  for_each_part(sample, [&](std::size_t number, const Part& part, const Projections& lines,
                            const float* iterate) {
    Distance distance;
    part.for_each(true, [&](std::size_t at, const Placed& column) {
      const auto [j, unit, anchor] = column;
      const double move = sane(iterate[at]), lower = model_.lower[j], upper = model_.upper[j];
      const double value = std::clamp(anchor + move * unit * value_unit_, lower, upper);
      point.values[j] = move == lines.low[at] ? lower : move == lines.high[at] ? upper : value;
      distance.values += move * move;
    });
    part.for_each(false, [&](std::size_t at, const Placed& row) {
      const auto [i, unit, anchor] = row;
      const double move = sane(iterate[at]), price = anchor + move * unit * price_unit_;
      const double least = std::isinf(model_.row_upper[i]) ? 0 : -kInfinity,
                   most = std::isinf(model_.row_lower[i]) ? 0 : kInfinity;
      point.prices[i] = move == lines.low[at] ? 0 : larger(least, smaller(price, most));
      distance.prices += move * move;
    });
    distances[number] = distance;
  });
  Distance total;
  for (const Distance& distance : distances) {
    total.values += distance.values;
    total.prices += distance.prices;
  }
  return total;
}

Point Placement::drift(const Point& point) const {
  Point drift{std::vector<double>(point.values.size()), std::vector<double>(point.prices.size())};
  const auto add = [&](const Part& part) {
    part.for_each(true, [&](std::size_t, const Placed& line) {
      drift.values[line.index] = point.values[line.index] - line.anchor;
    });
    part.for_each(false, [&](std::size_t, const Placed& line) {
      drift.prices[line.index] = point.prices[line.index] - line.anchor;
    });
  };
  for (const Part& part : parts_) add(part);
  add(border_);
  return drift;
}

double Placement::note_moves(const Sample& sample, bool of_columns, Reaches& reaches) const {
  std::vector<double> squares(parts_.size() + 1), counts = squares;
  for_each_part(sample, [&](std::size_t number, const Part& part, const Projections&,
                            const float* iterate) {
    double sum = 0, count = 0;
    part.for_each(of_columns, [&](std::size_t at, const Placed& line) {
      const double move = std::abs(sane(iterate[at])) * (line.unit / reaches.factors[line.index]);
      reaches.moves[line.index] = narrowed(move);
      sum += move * move;
      count += move > 0 ? 1 : 0;
    });
    squares[number] = sum;
    counts[number] = count;
  });
  return std::sqrt(sum_of(squares) / std::max(sum_of(counts), 1.0));
}

}  // namespace bdd::lp
