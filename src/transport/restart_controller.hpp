#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/transport/shard.hpp"
#include "src/transport/tuning.hpp"

namespace bdd::transport {

// Steers the rounds from their progress alone: how many steps a round takes, when to price, each
// block's primal weight, and when the exact finish should take over.
class RestartController {
 public:
  struct Size {
    std::size_t sites, suppliers;

    double rows() const { return static_cast<double>(sites + suppliers); }
  };

  RestartController(const Tuning::Restarts& tuning, std::size_t blocks, Size size,
                    double first_primal_weight, std::optional<std::uint64_t> local_steps = {});

  // For rounds that start with flows, which a few steps would hardly change even if they are poor.
  void resume();
  // For rounds that follow or precede others on fewer or more arcs, and need not go all the way.
  void keep_short();

  int local_steps() const { return local_steps_; }
  void count_round() { steps_ += local_steps_; }
  bool pricing_due() const { return steps_ >= next_pricing_; }

  // Before each pricing but the first, and after each.
  void observe(const std::vector<BlockMeasures>& blocks);
  void observe_bound(double bound);

  const std::vector<double>& primal_weights() const { return primal_weights_; }
  double best_bound() const { return best_bounds_.empty() ? -kInfinity : best_bounds_.back(); }
  bool ready_to_finish() const { return ready_; }
  bool stalled() const { return stalled_; }

 private:
  double imbalance(const BlockMeasures& block) const;
  bool has_levelled_off() const;

  Tuning::Restarts tuning_;
  std::vector<double> primal_weights_;
  double most_steps_, long_run_, settled_part_;
  int local_steps_;
  bool fixed_local_steps_;
  double steps_ = 0, next_pricing_ = 0, interval_;
  std::vector<double> best_bounds_;  // As of each pricing.
  int pricings_without_gain_ = 0;
  bool adapting_ = false, may_seem_settled_ = false, ready_ = false, overshot_ = false,
       stalled_ = false;
};

}  // namespace bdd::transport
