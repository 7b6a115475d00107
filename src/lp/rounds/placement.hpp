#pragma once

#include "kernels/lp/shard.hpp"
#include "src/lp/rounds/gathering.hpp"

namespace bdd::lp {

// Lays the working set out for a device, as the correction to a point, and reads its samples back.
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

  // The squared distance from the anchor, in the device's units.
  struct Distance {
    double values = 0, prices = 0;
  };

  Placement(const LinearProgram& model, const Tuning& tuning, int threads);

  void place(const Input& input);
  const Layout& layout() const { return layout_; }
  std::size_t entries() const;
  std::size_t copies() const;
  // An estimate of `LpShard::squared_change` after one step.
  double first_squared_change() const;

  // Sets the working lines of `point` to the anchor plus the sample.
  Distance read(const Sample& sample, Point& point) const;
  // From the anchor to a point that was read.
  Point drift(const Point& point) const;
  // Adds each working line's move to `reaches.moves`, and returns the root mean square of those
  // that are not zero.
  double note_moves(const Sample& sample, bool of_columns, Reaches& reaches) const;

 private:
  // A line of the model, in a block or on the border.
  struct Placed {
    std::uint32_t index = 0;
    float unit =
        0;  // The size of its 1 on the device, over its kind's `typical`. Zero for no line.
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

    std::vector<Placed> lines;  // By position.
    std::size_t first_row = 0;
    std::vector<BlockEntries::Line> copies;  // Those of columns first.
    std::size_t column_copies = 0, entries = 0;
    double first_squared_change = 0;
  };

  void build(const Input& input, BlockEntries& lines, Block& block, Part& part) const;
  void link_copies(const Cut& cut, bool of_columns, std::vector<BlockEntries::Line>& border,
                   BlockEntries& alone);
  void build_border(const Input& input);
  float damping(const Input& input, const BlockEntries::Line& column, double step) const;
  void place_column(const Input& input, const BlockEntries::Line& line, double step,
                    Projections& to, Part& part) const;
  void place_row(const Input& input, const BlockEntries::Line& line, double step, Projections& to,
                 Part& part) const;
  template <class Visit>
  void for_each_part(const Sample& sample, const Visit& visit) const;

  const LinearProgram& model_;
  const Tuning& tuning_;
  int threads_;
  Layout layout_;
  std::vector<Part> parts_;
  Part border_;
  double value_unit_ = 1, price_unit_ = 1;
  Gatherer gatherer_;
  std::vector<std::uint32_t> border_line_of_[2];  // By column, and by row.
};

}  // namespace bdd::lp
