// The way back from a device's sample to the model.
#include <cmath>

#include "src/base/parallel.hpp"
#include "src/lp/rounds/placement.hpp"

namespace bdd::lp {
namespace {

// A move that has overflowed counts as none.
double sane(float move) { return std::abs(move) < kFar / 1e6 ? move : 0; }

}  // namespace

Moves& Moves::operator+=(const Moves& other) {
  squares += other.squares;
  count += other.count;
  return *this;
}

double Moves::root_mean_square() const {
  return std::sqrt(squares.value() / std::max(count.value(), 1.0));
}

Distance& Distance::operator+=(const Distance& other) {
  values += other.values;
  prices += other.prices;
  return *this;
}

// Adds up visit(part, projections, iterate, two sums to add to). A block is the same on any rank,
// but the border's lines are dealt out in any way.
template <class Visit>
std::pair<OrderFreeSum, OrderFreeSum> Placement::sum_over_parts(const Sample& sample,
                                                                const Visit& visit) const {
  std::vector<std::pair<double, double>> of_blocks(parts_.size());
  parallel_for(parts_.size(), threads_, [&](std::size_t b, int) {
    of_blocks[b] = visit(parts_[b], layout_.blocks[b].lines, sample.blocks[b], std::pair(0.0, 0.0));
  });
  auto sums =
      visit(border_, layout_.border, sample.border, std::pair<OrderFreeSum, OrderFreeSum>());
  for (const auto& [first, second] : of_blocks) {
    sums.first += first;
    sums.second += second;
  }
  return sums;
}

void Placement::Part::list_lines(LineLists& lists) const {
  for_each(true, [&](std::size_t, const Placed& line) { lists.columns.push_back(line.index); });
  for_each(false, [&](std::size_t, const Placed& line) { lists.rows.push_back(line.index); });
}

LineLists Placement::lines() const {
  LineLists lists = border_lines();
  for (const Part& part : parts_) part.list_lines(lists);
  return lists;
}

LineLists Placement::border_lines() const {
  LineLists lists;
  border_.list_lines(lists);
  return lists;
}

OrderFreeSum Placement::squared_change(const Changes& changes) const {
  OrderFreeSum sum;
  for (const double part : changes.of_blocks) sum += part;
  for (const bool of_columns : {true, false}) {
    border_.for_each(of_columns, [&](std::size_t at, const Placed&) {
      sum += double{changes.border[at]} * changes.border[at];
    });
  }
  return sum;
}

// A line that the device has at a bound, or at no price, is exactly so in the point.
Distance Placement::read(const Sample& sample, Point& point) const {
  const auto [values, prices] = sum_over_parts(
      sample, [&](const Part& part, const Projections& lines, const float* iterate, auto squares) {
        part.for_each(true, [&](std::size_t at, const Placed& column) {
          const auto [j, unit, anchor] = column;
          const double move = sane(iterate[at]), lower = model_.lower[j], upper = model_.upper[j];
          const double value = std::clamp(anchor + move * unit * value_unit_, lower, upper);
          point.values[j] = move == lines.low[at] ? lower : move == lines.high[at] ? upper : value;
          squares.first += move * move;
        });
        part.for_each(false, [&](std::size_t at, const Placed& row) {
          const auto [i, unit, anchor] = row;
          const double move = sane(iterate[at]), price = anchor + move * unit * price_unit_;
          const double least = std::isinf(model_.row_upper[i]) ? 0 : -kInfinity,
                       most = std::isinf(model_.row_lower[i]) ? 0 : kInfinity;
          point.prices[i] = move == lines.low[at] ? 0 : larger(least, smaller(price, most));
          squares.second += move * move;
        });
        return squares;
      });
  return {values, prices};
}

void Placement::drift(const Point& point, Point& drift) const {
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
}

Moves Placement::note_moves(const Sample& sample, bool of_columns, Reaches& reaches) const {
  const auto [squares, count] = sum_over_parts(sample, [&](const Part& part, const Projections&,
                                                           const float* iterate, auto sums) {
    part.for_each(of_columns, [&](std::size_t at, const Placed& line) {
      const double move = std::abs(sane(iterate[at])) * (line.unit / reaches.factors[line.index]);
      reaches.moves[line.index] = narrowed(move);
      sums.first += move * move;
      sums.second += move > 0 ? 1.0 : 0.0;
    });
    return sums;
  });
  return {squares, count};
}

}  // namespace bdd::lp
