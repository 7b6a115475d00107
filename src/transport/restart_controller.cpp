#include "src/transport/restart_controller.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/assert.hpp"

namespace bdd::transport {

// The factor on the primal weight that would make prices and flows move alike.
double RestartController::imbalance(const BlockMeasures& block) const {
  const double ratio = std::sqrt(block.dual_movement / block.primal_movement);
  return std::isnan(ratio) ? 1
                           : std::clamp(ratio, 1 / tuning_.max_imbalance, tuning_.max_imbalance);
}

// Among tied arcs the flows never settle, but the bound does.
bool RestartController::has_levelled_off() const {
  if (best_bounds_.size() <= tuning_.level_pricings) return false;
  const double best = best_bounds_.back(),
               earlier = best_bounds_[best_bounds_.size() - 1 - tuning_.level_pricings];
  return best - earlier < tuning_.level_gain * (best - best_bounds_.front());
}

RestartController::RestartController(const Tuning::Restarts& tuning, std::size_t blocks, Size size,
                                     double first_primal_weight,
                                     std::optional<std::uint64_t> local_steps)
    : tuning_(tuning),
      primal_weights_(blocks,
                      std::clamp(first_primal_weight, tuning_.min_weight, tuning_.max_weight)),
      most_steps_(tuning_.steps_per_width * std::sqrt(size.rows())),
      long_run_(tuning_.long_run / std::sqrt(1.0 + std::min(size.sites, size.suppliers))),
      settled_part_(std::clamp(tuning_.settled_part * tuning_.large_problem / size.rows(),
                               tuning_.settled_part, tuning_.max_settled_part)),
      local_steps_(static_cast<int>(local_steps.value_or(tuning_.local_steps))),
      fixed_local_steps_(local_steps),
      interval_(tuning_.shortest_interval) {}

void RestartController::resume() {
  may_seem_settled_ = adapting_ = true;
  interval_ = tuning_.longest_interval;
  for (double& weight : primal_weights_)
    weight = std::min(tuning_.resumed_weight * weight, tuning_.max_weight);
}

void RestartController::keep_short() {
  adapting_ = false;
  may_seem_settled_ = true;
  most_steps_ *= tuning_.short_steps_per_width / tuning_.steps_per_width;
}

void RestartController::observe(const std::vector<BlockMeasures>& blocks) {
  BDD_ASSERT(blocks.size() == primal_weights_.size());
  BlockMeasures all;
  for (const BlockMeasures& block : blocks) {
    all.primal_movement += block.primal_movement;
    all.dual_movement += block.dual_movement;
    all.flow_arcs += block.flow_arcs;
    all.changed_arcs += block.changed_arcs;
  }
  // Each weight moves halfway, in logarithms, to a balance that is half its block's own.
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    double factor = std::sqrt(std::sqrt(imbalance(blocks[b]) * imbalance(all)));
    if (overshot_) factor = std::min(factor, 1.0);
    primal_weights_[b] =
        std::clamp(primal_weights_[b] * factor, tuning_.min_weight, tuning_.max_weight);
  }
  const double settled_part = settled_part_ * std::min(1.0, long_run_ / steps_);
  // Given flows, and those with few arcs to choose from, also rest while prices gather speed.
  const bool gathering_speed = may_seem_settled_ && imbalance(all) > 1;
  ready_ = (all.changed_arcs <= settled_part * all.flow_arcs && !gathering_speed) ||
           steps_ >= most_steps_;
}

void RestartController::observe_bound(double bound) {
  // Given prices have a good bound, which falls while the flows adapt. That is no overshoot.
  adapting_ = adapting_ && (best_bounds_.empty() || bound < best_bound());
  if (adapting_) best_bounds_.clear();
  const double best = best_bound();
  pricings_without_gain_ = bound > best ? 0 : pricings_without_gain_ + 1;
  overshot_ = bound < best - tuning_.overshoot * std::abs(best);
  if (overshot_) interval_ = std::max(interval_ / 2, tuning_.shortest_interval);
  best_bounds_.push_back(std::max(best, bound));
  ready_ = ready_ || (steps_ > long_run_ && !overshot_ && has_levelled_off());
  stalled_ = stalled_ ||
             (pricings_without_gain_ == tuning_.max_pricings_without_gain && overshot_ && !ready_);
  if (pricings_without_gain_ == tuning_.max_pricings_without_gain && !fixed_local_steps_) {
    local_steps_ = std::max(1, local_steps_ / 2);
    pricings_without_gain_ = 0;
  }
  next_pricing_ = steps_ + interval_;
  interval_ = std::max(std::min(interval_ * tuning_.interval_growth, tuning_.longest_interval),
                       tuning_.interval_part * steps_);
}

}  // namespace bdd::transport
