#include "src/lp/rounds/working_set.hpp"

#include <cmath>

#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"

namespace bdd::lp {
namespace {

constexpr int kMaxMistakes = 15;

// `slack` is how far the line is from having to work, and negative if it is wrong to rest.
struct Measured {
  float value, slack;
};

}  // namespace

WorkingSet::WorkingSet(const LinearProgram& model, const Tuning& tuning, int threads)
    : model_(model),
      tuning_(tuning),
      threads_(threads),
      columns_(model.matrix.columns()),
      rows_(model.matrix.rows) {}

template <class Measure>
double WorkingSet::watch(Lines& lines, double margin, const Reaches& reaches,
                         const Measure& measure) const {
  float margins[kMaxMistakes + 1];
  for (int k = 0; k <= kMaxMistakes; ++k)
    margins[k] = static_cast<float>(margin * std::pow(tuning_.margin_growth, k));
  std::vector<double> squares(divide_up(lines.last.size(), kRunLength));
  parallel_runs(lines.last.size(), threads_, [&](std::size_t first, std::size_t end) {
    const float memory = tuning_.move_memory, counts = choices_ > 0 ? 1 : 0;
    float *last = lines.last.data(), *move = lines.move.data();
    const std::uint8_t *mistakes = lines.mistakes.data(), *works = lines.works.data();
    std::uint8_t* verdicts = lines.verdicts.data();
    const Measure measure_of = measure;
    double sum = 0;
    for (std::size_t k = first; k < end; ++k) {
      const auto [value, slack] = measure_of(k);
      const float moved = larger(counts * std::abs(value - last[k]), memory * move[k]);
      move[k] = moved;
      last[k] = value;
      const int wrong = static_cast<int>(slack < 0) & (1 - works[k]);
      verdicts[k] = wrong + static_cast<int>(slack <= margins[mistakes[k]] * moved);
      // As if the line had one entry of size 1, with a line of weight 1.
      if (wrong != 0) sum += std::pow(double{slack} * reaches.factors[k], 2) * reaches.weights[k];
    }
    squares[first / kRunLength] = sum;
  });
  return sum_of(squares);
}

double WorkingSet::watch(const Point& point, const Pricing& pricing, const Scaling& scaling) {
  if (choices_ == 0) {
    cost_unit_ = scaling.rows.typical;
    side_unit_ = scaling.columns.typical;
  }
  const double of_columns =
      watch(columns_, tuning_.column_margin, scaling.columns,
            [per_unit = 1 / cost_unit_, reduced_costs = pricing.reduced_costs.data(),
             values = point.values.data(), lower = model_.lower.data(),
             upper = model_.upper.data()](std::size_t j) {
              const float reduced = narrowed(reduced_costs[j] * per_unit);
              const int side =
                  static_cast<int>(values[j] == lower[j]) - static_cast<int>(values[j] == upper[j]);
              return Measured{reduced, reduced * static_cast<float>(side)};
            });
  const double of_rows = watch(
      rows_, tuning_.row_margin, scaling.rows,
      [per_unit = 1 / side_unit_, rows = pricing.rows.data(), prices = point.prices.data(),
       lower = model_.row_lower.data(), upper = model_.row_upper.data()](std::size_t i) {
        const float slack =
            narrowed(smaller(rows[i].activity - lower[i], upper[i] - rows[i].activity) * per_unit);
        return Measured{slack, slack * static_cast<float>(prices[i] == 0)};
      });
  return of_columns * std::pow(cost_unit_ / scaling.rows.typical, 2) +
         of_rows * std::pow(side_unit_ / scaling.columns.typical, 2);
}

void WorkingSet::choose() {
  // The first choices are guesses, whose mistakes say nothing of a line.
  const int most_mistakes = choices_++ >= tuning_.first_guesses ? kMaxMistakes : 0;
  for (Lines* lines : {&columns_, &rows_}) {
    const std::uint8_t* verdicts = lines->verdicts.data();
    std::uint8_t *mistakes = lines->mistakes.data(), *works = lines->works.data();
    for (std::size_t k = 0, count = lines->works.size(); k < count; ++k) {
      mistakes[k] = std::min(mistakes[k] + (verdicts[k] == kMustWork ? 1 : 0), most_mistakes);
      works[k] = verdicts[k] == kMayRest ? 0 : 1;
    }
  }
}

}  // namespace bdd::lp
