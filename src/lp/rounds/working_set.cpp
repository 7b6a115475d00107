#include "src/lp/rounds/working_set.hpp"

#include <cmath>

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

// `unit` is that of the measure, in a device's.
template <class Measure>
OrderFreeSum WorkingSet::watch(Lines& lines, const LineSet& which, double margin, double unit,
                               const Reaches& reaches, const Measure& measure) const {
  float margins[kMaxMistakes + 1];
  for (int k = 0; k <= kMaxMistakes; ++k)
    margins[k] = static_cast<float>(margin * std::pow(tuning_.margin_growth, k));
  const auto watch_run = [&](std::size_t first, std::size_t end, OrderFreeSum& squares) {
    const float memory = tuning_.move_memory, counts = progress.choices > 0 ? 1 : 0;
    float *last = lines.last.data(), *move = lines.move.data();
    const std::uint8_t *mistakes = lines.mistakes.data(), *works = lines.works.data();
    std::uint8_t* verdicts = lines.verdicts.data();
    const Measure measure_of = measure;
    for (std::size_t k = first; k < end; ++k) {
      const auto [value, slack] = measure_of(k);
      const float moved = larger(counts * std::abs(value - last[k]), memory * move[k]);
      move[k] = moved;
      last[k] = value;
      const int wrong = static_cast<int>(slack < 0) & (1 - works[k]);
      verdicts[k] = wrong + static_cast<int>(slack <= margins[mistakes[k]] * moved);
      // As if the line had one entry of size 1, with a line of weight 1.
      if (wrong != 0)
        squares += std::pow(slack * unit * reaches.factors[k], 2) * reaches.weights[k];
    }
  };
  return which.sum_over_runs<OrderFreeSum>(threads_, watch_run);
}

OrderFreeSum WorkingSet::watch(const Charge& charge, const Point& point, const Pricing& pricing,
                               const Scaling& scaling) {
  if (progress.choices == 0) progress = {scaling.rows.typical, scaling.columns.typical};
  OrderFreeSum squares =
      watch(columns_, charge.columns, tuning_.column_margin,
            progress.cost_unit / scaling.rows.typical, scaling.columns,
            [per_unit = 1 / progress.cost_unit, reduced_costs = pricing.reduced_costs.data(),
             values = point.values.data(), lower = model_.lower.data(),
             upper = model_.upper.data()](std::size_t j) {
              const float reduced = narrowed(reduced_costs[j] * per_unit);
              const int side =
                  static_cast<int>(values[j] == lower[j]) - static_cast<int>(values[j] == upper[j]);
              return Measured{reduced, reduced * static_cast<float>(side)};
            });
  squares += watch(
      rows_, charge.rows, tuning_.row_margin, progress.side_unit / scaling.columns.typical,
      scaling.rows,
      [per_unit = 1 / progress.side_unit, rows = pricing.rows.data(), prices = point.prices.data(),
       lower = model_.row_lower.data(), upper = model_.row_upper.data()](std::size_t i) {
        const float slack =
            narrowed(smaller(rows[i].activity - lower[i], upper[i] - rows[i].activity) * per_unit);
        return Measured{slack, slack * static_cast<float>(prices[i] == 0)};
      });
  return squares;
}

void WorkingSet::choose(const Charge& charge) {
  // The first choices are guesses, whose mistakes say nothing of a line.
  const int most_mistakes = progress.choices++ >= tuning_.first_guesses ? kMaxMistakes : 0;
  const auto choose_among = [most_mistakes](Lines& lines, const LineSet& which) {
    which.for_each_run([&lines, most_mistakes](std::size_t first, std::size_t end) {
      const int most = most_mistakes;
      const std::uint8_t* verdicts = lines.verdicts.data();
      std::uint8_t *mistakes = lines.mistakes.data(), *works = lines.works.data();
      for (std::size_t k = first; k < end; ++k) {
        mistakes[k] = std::min(mistakes[k] + (verdicts[k] == kMustWork ? 1 : 0), most);
        works[k] = verdicts[k] == kMayRest ? 0 : 1;
      }
    });
  };
  choose_among(columns_, charge.columns);
  choose_among(rows_, charge.rows);
}

}  // namespace bdd::lp
