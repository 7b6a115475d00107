#include "src/solve/pace.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include "kernels/scaling.hpp"

namespace bdd {

Pace::Pace(std::size_t blocks, std::size_t sites, double first_primal_weight)
    : sites_(sites), primal_weights_(blocks, first_primal_weight * knob("W0", 1)), local_steps_(knob("LS", 10)), interval_(knob("I0", 20)) {}

void Pace::observe(const std::vector<BlockMeasures>& blocks) {
  BlockMeasures all;
  for (const auto& b : blocks) {
    all.primal_movement += b.primal_movement; all.dual_movement += b.dual_movement;
    all.flow_arcs += b.flow_arcs; all.changed_arcs += b.changed_arcs;
  }
  double lo = 1e30, hi = 0;
  const double local = knob("LOCAL", 0), bias = knob("BIAS", 1), smooth = knob("SM", 0.5);
  const double global = std::sqrt(all.dual_movement / all.primal_movement);
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    double ratio = std::sqrt(blocks[b].dual_movement / blocks[b].primal_movement);
    if (!(ratio > 0 && ratio < 1e30)) ratio = 1;
    ratio = std::clamp(ratio, 1 / 16., 16.);
    primal_weights_[b] *= std::pow(std::pow(ratio, local) * std::pow(global, 1 - local) * bias, smooth);
    lo = std::min(lo, primal_weights_[b]); hi = std::max(hi, primal_weights_[b]);
  }
  if (knob("V", 0)) fprintf(stderr, "steps %5lu W %.3g..%.3g pm %.3g dm %.3g flow %.0f changed %.0f ", steps_, lo, hi, all.primal_movement, all.dual_movement, all.flow_arcs, all.changed_arcs);
  ready_ = knob("STEPS", 0) > 0 ? steps_ >= knob("STEPS", 0) : all.changed_arcs < knob("CH", 0.03) * all.flow_arcs || steps_ > 20000;
}

void Pace::observe_bound(double bound) {
  if (knob("V", 0)) fprintf(stderr, "bound %.10g\n", bound);
  next_pricing_ = steps_ + interval_;
  interval_ = std::max(std::min(interval_ * knob("IG", 1.3), knob("IM", 200)), 0.05 * steps_);
}

}  // namespace bdd
