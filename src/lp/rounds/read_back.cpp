// The way back from a device's sample to the model.
#include <cmath>

#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/lp/rounds/placement.hpp"

namespace bdd::lp {
namespace {

// A move that has overflowed counts as none.
double sane(float move) { return std::abs(move) < kFar / 1e6 ? move : 0; }

}  // namespace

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
