#pragma once

#include <cstdint>
#include <vector>

#include "kernels/cpu/pricing/pricer.hpp"
#include "kernels/transport/layout.hpp"
#include "kernels/transport/selection.hpp"
#include "kernels/transport/shard.hpp"

namespace bdd::cpu {

// One block of the working set in host memory, laid out as kernels/transport/layout.hpp describes.
class Block {
 public:
  // Memory that one thread reuses from block to block.
  struct Scratch {
    std::vector<KeptArc> arcs;
    std::vector<std::int32_t> copy_of_supplier;  // -1 outside a call.
    std::vector<std::int32_t> arc_copy, lengths, row_order, copy_place, next_entry;
    std::vector<std::uint32_t> suppliers;
  };

  struct Copy {
    std::uint32_t supplier;
    float step_sum;  // Of its arcs.
    float use;       // At the last restart.
  };

  Block(const ShardInput& input, const std::vector<float>& scaled_capacity, std::size_t index);

  // Keeps the arcs with flow, adds the cheapest, and restarts. Returns the block's part of the
  // bound. The copies then need `start_copy`.
  double reprice(const Pricer& pricer, const std::vector<double>& prices, float primal_weight,
                 bool reset_prices, Scratch& scratch);
  void start_copy(std::size_t copy, float price, float share, float keep);
  void exchange_copy(std::size_t copy, float multiplier);

  BlockView view();
  BlockMeasures measure() const;
  const std::vector<Copy>& copies() const { return copies_; }
  float pdhg_price(std::size_t copy) const { return copy_price_.pdhg[copy]; }
  std::size_t arc_count() const { return arcs_.size(); }
  // Writes the block's arcs from `arcs` on, and its sites' entries.
  void write_to(Iterate& iterate, WorkingArc* arcs) const;

 private:
  struct Variable {
    std::vector<float> now, anchor, pdhg;

    void restart();  // From `anchor`.
    BlockView::Variable view() { return {now.data(), anchor.data(), pdhg.data()}; }
  };

  struct Row {
    double demand;
    std::uint32_t site;
    std::int32_t first_arc = 0, length = 0;  // In `arcs_`.
    std::int32_t position = -1;              // Its place in the layout.
    float price = 0, unmet = 0;
  };

  int first_slot(const Row& row) const {
    return row_slice_start_[row.position / kSliceWidth] + row.position % kSliceWidth;
  }
  void take_pdhg_iterate(Row& row);
  void number_copies(Scratch& scratch);
  void lay_out(float primal_weight, Scratch& scratch);

  const ShardInput& input_;
  const std::vector<float>& scaled_capacity_;
  std::vector<Row> rows_;
  std::vector<KeptArc> arcs_;
  std::vector<Copy> copies_;

  std::vector<std::int32_t> row_slice_start_, copy_slice_start_, arc_copy_, column_arc_;
  std::vector<float> arc_cost_, arc_step_, reflected_flow_, demand_, unmet_step_, row_step_;
  std::vector<float> copy_step_, share_, keep_, pull_;
  Variable flow_, unmet_, row_price_, copy_price_;
};

}  // namespace bdd::cpu
