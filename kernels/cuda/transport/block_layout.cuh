#pragma once

#include "kernels/cuda/transport/slicing.cuh"
#include "kernels/cuda/transport/working_set.cuh"

namespace bdd::cuda {

// One block's part of the arrays.
struct BlockRange {
  struct Run {
    int first, count;
  };
  Run rows, slots, copies, entries;  // Rows and copies count positions.
};

// The copies, grouped by supplier and then by block.
struct Copies {
  Span<int> first_arc;  // In `arcs`, with the total at the end.
  Span<int> arcs;
  Span<int> block;
  Span<std::uint32_t> supplier;
  Span<float> step_sum, use;
};

// The arrays that the steps only read, as those who fill them see them.
struct Constants {
  Span<int> arc_copy, column_arc;
  Span<float> arc_cost, arc_step, demand, unmet_step, row_step, copy_step, share, keep, pull;
};

// All blocks in one layout, as kernels/transport/layout.hpp describes it, built on the device.
class BlockLayout {
 public:
  BlockLayout(const Model& model, const BlockList& blocks, Primitives& primitives);

  // A restart from the lists' point has two halves, with a wait for the stream between them. The
  // border must then start the copies.
  void plan(const RowLists& lists);
  void fill(const RowLists& lists, const std::vector<double>& primal_weights);
  // Writes the PDHG iterate into the lists that it was built from.
  void save_pdhg_iterate(const RowLists& lists) const;
  std::vector<BlockMeasures> measure();

  const BlockView& view() const { return view_; }
  const Constants& constants() const { return constants_; }
  const Copies& copies() const { return copies_; }
  const Positions& copy_positions() const { return slicing_.copies(); }
  Span<BlockRange> ranges() const { return ranges_; }
  const Parcel<BlockRange>& ranges_on_host() const { return fetched_ranges_; }

  // Their parts, in order. The first returns the number of copies in each block.
  std::vector<int> find_copies(const RowLists& lists);
  void find_ranges();
  void fit_arrays(int slots, int entries);
  void fill_rows(const RowLists& lists);
  void fill_copies(const RowLists& lists, int slots);

 private:
  const Model model_;
  Primitives& primitives_;
  const Stream& stream_;
  Arena arena_;
  Slicing slicing_;
  std::vector<int> rows_in_block_;
  Copies copies_;
  Constants constants_;
  BlockView view_{};
  Span<std::uint32_t> keys_;
  Span<int> copies_before_, copies_in_block_, copy_of_arc_, slot_of_arc_;
  Span<double> primal_weights_;
  Span<BlockRange> ranges_;
  Span<BlockMeasures> measures_;
  Parcel<int> fetched_counts_;
  Parcel<BlockRange> fetched_ranges_;
  Parcel<double> sent_weights_;
};

}  // namespace bdd::cuda
