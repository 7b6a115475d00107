#pragma once

#include <cstdint>
#include <vector>

#include "src/lp/rounds/scaling.hpp"

namespace bdd::lp {

// The columns and rows that the steps work on. The others rest: a column at a bound that its
// reduced cost presses against, or a slack row with no price, each by more than that has lately
// moved between two pricings.
class WorkingSet {
 public:
  // What the ranks' sets have in common.
  struct Progress {
    double cost_unit = 0, side_unit = 0;  // They keep the measures within float32.
    int choices = 0;
  };

  WorkingSet(const LinearProgram& model, const Tuning& tuning, int threads);

  // After each pricing. Returns an estimate of the squared change that a step would make to those
  // of the lines that rest but should not, in a device's units.
  OrderFreeSum watch(const Charge& charge, const Point& point, const Pricing& pricing,
                     const Scaling& scaling);
  // Takes the set that suits the last pricing.
  void choose(const Charge& charge);

  // 1 for a line that works.
  const std::vector<std::uint8_t>& columns() const { return columns_.works; }
  const std::vector<std::uint8_t>& rows() const { return rows_.works; }

  // Calls visit(array by line) for all that lasts beyond `choose`.
  template <class Visit>
  void for_each_array(bool of_columns, const Visit& visit) {
    Lines& lines = of_columns ? columns_ : rows_;
    visit(lines.last);
    visit(lines.move);
    visit(lines.mistakes);
    visit(lines.works);
  }

  Progress progress;

 private:
  enum Verdict : std::uint8_t { kMayRest, kShouldWork, kMustWork };

  struct Lines {
    explicit Lines(std::size_t count)
        : last(count), move(count), mistakes(count), verdicts(count), works(count, 1) {}

    std::vector<float> last, move;  // Of the reduced cost, or the row's slack.
    std::vector<std::uint8_t> mistakes, verdicts, works;
  };

  template <class Measure>
  OrderFreeSum watch(Lines& lines, const LineSet& which, double margin, double unit,
                     const Reaches& reaches, const Measure& measure) const;

  const LinearProgram& model_;
  const Tuning& tuning_;
  int threads_;
  Lines columns_, rows_;
};

}  // namespace bdd::lp
