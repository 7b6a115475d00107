#include "src/transport/restart_controller.hpp"

#include <algorithm>
#include <cmath>

#include "src/base/assert.hpp"

namespace bdd::transport {
namespace {

// The finish takes over once so few arcs gain or lose their flow from one pricing to the next.
// Pivots are cheaper in a small problem, so there it takes over sooner.
constexpr double kSettledPart = 0.07, kMaxSettledPart = 0.12, kLargeProblem = 16'000;
// Once steps times the root of the smaller side exceed this, the flows have come far, the tree has
// huge branches, and pivots are dear.
constexpr double kLongRun = 1e5;

// Prices cross a map in about as many steps as it is wide. Far beyond that, the rounds have
// stalled, and the finish is the quicker way.
constexpr double kStepsPerWidth = 40, kShortStepsPerWidth = 5;

// Steps between pricings grow up to the longest interval, and later with the steps so far.
constexpr double kShortestInterval = 20, kIntervalGrowth = 1.3, kLongestInterval = 90,
                 kIntervalPart = 0.07;

// A bound this far below the best shows prices that have outrun the working set. They then look
// as if they needed larger steps, which would tear the next set up still more.
constexpr double kOvershoot = 0.002;

// Nothing proves that inexact blocks converge, so a stalled bound halves the local steps.
constexpr int kLocalSteps = 10, kMaxPricingsWithoutGain = 6;

constexpr double kMinWeight = 1e-7, kMaxWeight = 1e5;
// The first weight is timid, since all prices overshoot while there are no flows.
constexpr double kResumedWeight = 5;

// The factor on the primal weight that would make prices and flows move alike.
double imbalance(const BlockMeasures& block) {
  const double ratio = std::sqrt(block.dual_movement / block.primal_movement);
  return std::isnan(ratio) ? 1 : std::clamp(ratio, 1.0 / 16, 16.0);
}

// Among tied arcs the flows never settle, but the bound does.
bool has_levelled_off(const std::vector<double>& best_bounds) {
  constexpr std::size_t kPricings = 3;
  constexpr double kPartOfAllGain = 1e-5;
  if (best_bounds.size() <= kPricings) return false;
  const double best = best_bounds.back(), earlier = best_bounds.rbegin()[kPricings];
  return best - earlier < kPartOfAllGain * (best - best_bounds.front());
}

}  // namespace

RestartController::RestartController(std::size_t blocks, Size size, double first_primal_weight,
                                     std::optional<std::uint64_t> local_steps)
    : primal_weights_(blocks, std::clamp(first_primal_weight, kMinWeight, kMaxWeight)),
      most_steps_(kStepsPerWidth * std::sqrt(size.rows())),
      long_run_(kLongRun / std::sqrt(1.0 + std::min(size.sites, size.suppliers))),
      settled_part_(
          std::clamp(kSettledPart * kLargeProblem / size.rows(), kSettledPart, kMaxSettledPart)),
      local_steps_(static_cast<int>(local_steps.value_or(kLocalSteps))),
      fixed_local_steps_(local_steps),
      interval_(kShortestInterval) {}

void RestartController::resume() {
  may_seem_settled_ = true;
  interval_ = kLongestInterval;
  for (double& weight : primal_weights_) weight = std::min(kResumedWeight * weight, kMaxWeight);
}

void RestartController::keep_short() {
  may_seem_settled_ = true;
  most_steps_ *= kShortStepsPerWidth / kStepsPerWidth;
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
    primal_weights_[b] = std::clamp(primal_weights_[b] * factor, kMinWeight, kMaxWeight);
  }
  const double settled_part = settled_part_ * std::min(1.0, long_run_ / steps_);
  // Given flows, and those with few arcs to choose from, also rest while prices gather speed.
  const bool gathering_speed = may_seem_settled_ && imbalance(all) > 1;
  ready_ = (all.changed_arcs <= settled_part * all.flow_arcs && !gathering_speed) ||
           steps_ >= most_steps_;
}

void RestartController::observe_bound(double bound) {
  const double best = best_bound();
  pricings_without_gain_ = bound > best ? 0 : pricings_without_gain_ + 1;
  overshot_ = bound < best - kOvershoot * std::abs(best);
  if (overshot_) interval_ = std::max(interval_ / 2, kShortestInterval);
  best_bounds_.push_back(std::max(best, bound));
  ready_ = ready_ || (steps_ > long_run_ && !overshot_ && has_levelled_off(best_bounds_));
  stalled_ =
      stalled_ || (pricings_without_gain_ == kMaxPricingsWithoutGain && overshot_ && !ready_);
  if (pricings_without_gain_ == kMaxPricingsWithoutGain && !fixed_local_steps_) {
    local_steps_ = std::max(1, local_steps_ / 2);
    pricings_without_gain_ = 0;
  }
  next_pricing_ = steps_ + interval_;
  interval_ =
      std::max(std::min(interval_ * kIntervalGrowth, kLongestInterval), kIntervalPart * steps_);
}

}  // namespace bdd::transport
