#pragma once

#include "kernels/lp/shard.hpp"
#include "src/base/order_free_sum.hpp"
#include "src/lp/rounds/gathering.hpp"

namespace bdd::lp {

// What the blocks of all ranks add up, in the device's units. A border line counts on one of them.
struct Extent {
  std::size_t entries = 0, copies = 0;
  OrderFreeSum first_squared_change;  // An estimate of the squared change of the first step.

  Extent& operator+=(const Extent& other);
};
struct Moves {
  OrderFreeSum squares, count;  // Of those that are not zero.

  Moves& operator+=(const Moves& other);
  double root_mean_square() const;
};
// Squared, from the anchor.
struct Distance {
  OrderFreeSum values, prices;

  Distance& operator+=(const Distance& other);
};

// Lays a rank's blocks out for its device, as the correction to a point, and reads samples back.
class Placement {
 public:
  // What one layout is made from.
  struct Input {
    const Point& anchor;
    const Pricing& pricing;  // At the anchor.
    const Scaling& scaling;
    Cut cut;
    bool lockstep;
  };

  Placement(const LinearProgram& model, const Tuning& tuning, int threads);

  void place(const Input& input);
  const Layout& layout() const { return layout_; }
  Extent extent() const;
  // Those that the calls below write to, and the ones of them on the border.
  LineLists lines() const;
  LineLists border_lines() const;

  OrderFreeSum squared_change(const Changes& changes) const;
  // Sets the working lines of `point` to the anchor plus the sample.
  Distance read(const Sample& sample, Point& point) const;
  // From the anchor to a point that was read.
  void drift(const Point& point, Point& drift) const;
  // Sets each working line's entry of `reaches.moves`.
  Moves note_moves(const Sample& sample, bool of_columns, Reaches& reaches) const;

 private:
  // A line of the model, in a block or on the border.
  struct Placed {
    std::uint32_t index = 0;
    // The size of its 1 on the device, over its kind's `typical`. Zero for no line, and for one
    // that another rank counts.
    float unit = 0;
    double anchor = 0;
  };
  // Blocks are built side by side, so each has its own cache lines.
  struct alignas(64) Part {
    // Calls visit(position, line).
    template <class Visit>
    void for_each(bool of_columns, const Visit& visit) const {
      for (std::size_t at = of_columns ? 0 : first_row, end = of_columns ? first_row : lines.size();
           at < end; ++at) {
        if (lines[at].unit > 0) visit(at, lines[at]);
      }
    }

    void list_lines(LineLists& lists) const;

    std::vector<Placed> lines;  // By position.
    std::size_t first_row = 0;
    std::vector<BlockEntries::Line> copies;  // Those of columns first.
    std::size_t column_copies = 0, entries = 0;
    double first_squared_change = 0;
  };

  void build(const Input& input, BlockEntries& lines, Block& block, Part& part) const;
  std::vector<std::uint32_t> number_copies(const Cut& cut);
  std::vector<double> link_copies(const Cut& cut, const std::vector<std::uint32_t>& numbers);
  void build_border(const Input& input);
  void place_border(const Input& input, std::vector<BlockEntries::Line>& border,
                    const std::vector<bool>& counted_elsewhere);
  float damping(const Input& input, const BlockEntries::Line& column, double step) const;
  // These two return the square of the line's first change.
  double place_column(const Input& input, const BlockEntries::Line& line, double step,
                      Projections& to, Part& part) const;
  double place_row(const Input& input, const BlockEntries::Line& line, double step, Projections& to,
                   Part& part) const;
  template <class Visit>
  std::pair<OrderFreeSum, OrderFreeSum> sum_over_parts(const Sample& sample,
                                                       const Visit& visit) const;

  const LinearProgram& model_;
  const Tuning& tuning_;
  int threads_;
  Layout layout_;
  std::vector<Part> parts_;
  Part border_;
  OrderFreeSum first_squared_change_of_border_;
  double value_unit_ = 1, price_unit_ = 1;
  Gatherer gatherer_;
  std::vector<std::uint32_t> number_of_[2];  // Of a shared column, and of a shared row.
};

}  // namespace bdd::lp
