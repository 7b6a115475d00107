#pragma once

#include <memory>

#include "src/decompose/device.hpp"
#include "src/lp/placement.hpp"
#include "src/lp/tuning.hpp"

namespace bdd::lp {

// Restarted, reflected Halpern PDHG on a model in blocks, after PDLP (Applegate et al., 2021) and
// cuPDLPx (Lu, Peng and Yang, 2025). Points come and go in the model's units.
// The model must outlive it.
class Pdlp {
 public:
  Pdlp(const LinearProgram& model, const Labels& block_of_column, const Point& start,
       const Device& device, std::optional<std::uint64_t> local_steps, const Tuning& tuning = {});

  Shard& shard() { return *shard_; }
  // Counts a round, which the shard must then take. A last one leaves a point to look at, even if
  // none is due.
  Round plan_round(bool last);
  // Plans a round and takes it. Returns its steps.
  int run_round(bool last);
  bool sample_due() const { return steps_ >= next_sample_; }

  // These follow a round after which a sample is due, or a last one.
  Point sample();
  // Two guesses at the direction in which the points run off, if they do.
  std::vector<Point> drifts() const;
  // Restarts if it is time to. `quality` is that of the sample.
  void steer(const Quality& quality);

  // Also restarts.
  void set_costs(const std::vector<double>& costs);

 private:
  // The parts of the squared distance between a point and its PDHG iterate.
  struct Motion {
    double values = 0, prices = 0, both = 0;
  };

  Point unscaled(Point point) const;
  double fixed_point_error() const;
  void update_weight();
  void watch_progress(const Quality& quality);
  void restart();

  const LinearProgram& model_;
  Tuning tuning_;
  Scaled scaled_;
  std::vector<std::uint32_t> position_of_column_, position_of_row_;
  std::size_t column_positions_ = 0;
  std::unique_ptr<LpShard> shard_;
  bool has_border_ = false, fixed_local_steps_ = false;
  int local_steps_ = 1;
  double norm_, step_ = 0;

  Point anchor_, pdhg_, change_;  // Scaled.
  Motion motion_;
  double anchor_error_ = kInfinity, last_error_ = kInfinity;
  std::int64_t steps_ = 0, restarted_at_ = 0, next_sample_ = 0, begun_at_ = 0;

  double weight_, first_weight_;
  double best_error_ = kInfinity;
  std::int64_t best_error_at_ = 0;
};

}  // namespace bdd::lp
