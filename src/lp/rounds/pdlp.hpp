#pragma once

#include "src/lp/rounds/all_blocks.hpp"

namespace bdd::lp {

// Restarted, reflected Halpern PDHG on a working set in blocks, after PDLP (Applegate et al., 2021)
// and cuPDLPx (Lu, Peng and Yang, 2025). The model and the tuning must outlive it.
class Pdlp {
 public:
  struct Settings {
    const Device& device;
    const Tuning& tuning;
    CostScale cost_scale{};
    int threads = 1;
    // If given, the blocks are stepped as they are, with so many steps in a round.
    std::optional<std::uint64_t> local_steps{};
  };

  // With no labels there is one block. The start is within its bounds.
  Pdlp(const LinearProgram& model, const LinkedLabels& blocks, Point start,
       const Settings& settings);

  Shard& shard() { return blocks_; }
  // Counts a round, which the shard must then take. A last one leaves an iterate to look at, even
  // if none is due.
  Round plan_round(bool last);
  // Plans a round and takes it. Returns its steps.
  int run_round(bool last);
  bool look_due() const { return steps_ >= next_look_; }

  // Follows a round after which a look is due, or a last one. Prices the whole model if that is due
  // or `wanted`, and returns whether it did.
  bool look(bool wanted);
  // These are as of the last pricing.
  const Point& point() const { return blocks_.point(); }
  const Quality& quality() const { return quality_; }
  const WorkingSet& working_set() { return blocks_.working_set(); }
  double fixed_point_error() const { return error_; }
  // From the anchor to the point.
  Point drift() const { return blocks_.drift(); }
  // Follows a pricing. Restarts if it is time to.
  void steer();

  // Starts anew from the point, after the model's costs have changed.
  void take_new_costs();

  std::int64_t steps() const { return steps_; }
  // The entries that all steps so far have visited.
  double work() const { return work_; }

 private:
  void price();
  void adapt_weight();
  Extent place(const UsualMoves& usual_moves);
  void restart(const UsualMoves& usual_moves);

  const LinearProgram& model_;
  Settings settings_;
  const Tuning& tuning_;
  AllBlocks blocks_;
  int local_steps_ = 1, heavy_borders_ = 0;

  Norms norms_;
  Quality quality_;
  Distance distance_;

  // Distances between a point and its PDHG iterate.
  double anchor_error_ = 0, error_ = kInfinity;
  double resting_change_ = 0;  // Squared.
  bool restart_due_ = false;
  std::int64_t steps_ = 0, begun_at_ = 0, restarted_at_ = 0, next_look_ = 0, next_pricing_ = 0;
  double work_ = 0, entries_ = 0;

  double first_weight_;
};

}  // namespace bdd::lp
