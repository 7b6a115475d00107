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
  layout_.rows_first =
      input.lockstep && !input.cut.is_single_block() && !input.cut.pieces.shared.columns.empty();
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
    return 0.0;
  };
  for (const Line& column : lines.columns)
    part.first_squared_change +=
        column.shared ? place_copy(column) : place_column(input, column, 1, block.lines, part);
  part.column_copies = part.copies.size();
  for (const Line& row : lines.rows)
    part.first_squared_change +=
        row.shared ? place_copy(row) : place_row(input, row, 1, block.lines, part);
}

float Placement::damping(const Input& input, const Line& column, double step) const {
  const double unit = input.scaling.columns.of(column.index) * column.factor;
  return static_cast<float>(1 / (1 + step * quadratic_of(model_, column.index) * unit * unit *
                                         value_unit_ / price_unit_));
}

double Placement::place_column(const Input& input, const Line& line, double step, Projections& to,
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
  part.lines[at] = {j, unit, value};
  return first * first;
}

double Placement::place_row(const Input& input, const Line& line, double step, Projections& to,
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
  part.lines[at] = {i, unit, price};
  return first * first;
}

// Shared lines have the same numbers on all ranks: first the columns, then the rows. Returns that
// of each copy.
std::vector<std::uint32_t> Placement::number_copies(const Cut& cut) {
  std::vector<std::uint32_t> numbers;
  if (cut.is_single_block()) return numbers;
  std::uint32_t next = 0;
  number_of_[0].resize(cut.pieces.shared.columns.empty() ? 0 : cut.working_columns.size());
  number_of_[1].resize(cut.working_rows.size());
  for (const std::uint32_t j : cut.pieces.shared.columns) number_of_[0][j] = next++;
  for (const std::uint32_t i : cut.pieces.shared.rows) number_of_[1][i] = next++;
  for (const Part& part : parts_) {
    for (std::size_t k = 0; k < part.copies.size(); ++k)
      numbers.push_back(number_of_[k < part.column_copies ? 0 : 1][part.copies[k].index]);
  }
  return numbers;
}

// Returns each shared line's size over all blocks, or zero if this rank has no copy of it.
std::vector<double> Placement::link_copies(const Cut& cut,
                                           const std::vector<std::uint32_t>& numbers) {
  std::vector<double> of_copy, of_line;
  if (!cut.is_single_block())
    of_line.resize(cut.pieces.shared.columns.size() + cut.pieces.shared.rows.size(), 0);
  for (const Part& part : parts_) {
    for (const Line& copy : part.copies) of_copy.push_back(copy.size);
  }
  for (std::size_t k = 0; k < numbers.size(); ++k) of_line[numbers[k]] += of_copy[k];
  layout_.peers = cut.peers;
  layout_.common = {};
  if (cut.peers == nullptr) return of_line;
  layout_.common = cut.peers->link(numbers, of_line.size());
  put_back(cut.peers->add_up(picked(of_copy, layout_.common.copies)), layout_.common.lines,
           of_line);
  return of_line;
}

// The shared lines that no block has a copy of are `alone`, and make a last block.
void Placement::build_border(const Input& input) {
  const Cut& cut = input.cut;
  const std::vector<std::uint32_t> numbers = number_copies(cut);
  const std::vector<double> sizes = link_copies(cut, numbers);
  const std::size_t columns = cut.pieces.shared.columns.size();
  BlockEntries alone;
  std::vector<Line> border;
  std::vector<bool> counted_elsewhere;
  std::vector<std::uint32_t> line_of(sizes.size());
  layout_.border_columns = 0;
  for (std::uint32_t number = 0; number < sizes.size(); ++number) {
    const bool column = number < columns;
    const std::uint32_t index =
        column ? cut.pieces.shared.columns[number] : cut.pieces.shared.rows[number - columns];
    if (sizes[number] != 0) {
      line_of[number] = static_cast<std::uint32_t>(border.size());
      border.emplace_back(index).size = sizes[number];
      counted_elsewhere.push_back(cut.peers != nullptr && cut.peers->is_kept_elsewhere(number));
      layout_.border_columns += column ? 1 : 0;
    } else if ((column ? cut.working_columns : cut.working_rows)[index] != 0 &&
               cut.has_first_block() &&
               (cut.peers == nullptr || !cut.peers->has_a_copy_anywhere(number))) {
      (column ? alone.columns : alone.rows).emplace_back(index);
    }
  }
  layout_.common.lines = picked(line_of, layout_.common.lines);
  const std::uint32_t* number = numbers.data();
  for (std::size_t b = 0; b < parts_.size(); ++b) {
    Block& block = layout_.blocks[b];
    for (const Line& copy : parts_[b].copies) {
      block.copy_positions.push_back(copy.position);
      block.copy_borders.push_back(static_cast<int>(line_of[*number]));
      block.copy_roots.push_back(static_cast<float>(std::sqrt(copy.size / sizes[*number++])));
    }
  }
  place_border(input, border, counted_elsewhere);
  if (!alone.columns.empty() || !alone.rows.empty())
    build(input, alone, layout_.blocks.emplace_back(), parts_.emplace_back());
}

void Placement::place_border(const Input& input, std::vector<Line>& border,
                             const std::vector<bool>& counted_elsewhere) {
  border_ = {};
  border_.lines.resize(border.size());
  border_.first_row = layout_.border_columns;
  first_squared_change_of_border_ = {};
  fill_with_padding(layout_.border, border.size(), true);
  for (int at = 0; at < static_cast<int>(border.size()); ++at) {
    Line& line = border[at];
    line.position = at;
    line.factor = narrowed(std::sqrt(tuning_.step_fraction / line.size));
    const double square =
        at < layout_.border_columns
            ? place_column(input, line, layout_.freedom(), layout_.border, border_)
            : place_row(input, line, layout_.freedom(), layout_.border, border_);
    if (counted_elsewhere[at]) {
      border_.lines[at] = {};
    } else {
      first_squared_change_of_border_ += square;
    }
  }
}

Extent Placement::extent() const {
  Extent extent{0, 0, first_squared_change_of_border_};
  for (const Part& part : parts_) {
    extent.entries += part.entries;
    extent.copies += part.copies.size();
    extent.first_squared_change += part.first_squared_change;
  }
  return extent;
}

Extent& Extent::operator+=(const Extent& other) {
  entries += other.entries;
  copies += other.copies;
  first_squared_change += other.first_squared_change;
  return *this;
}

}  // namespace bdd::lp
