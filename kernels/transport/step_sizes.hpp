// Step sizes and the border exchange, written once for every backend. See docs/method.md.
#pragma once

#include "kernels/shard.hpp"
#include "src/base/portable.hpp"

namespace bdd {

// Most arcs without flow stay so. Small steps for them leave larger ones for the prices.
constexpr float kIdleArcWeight = 0.3F;

// Scaled numbers are kept within this factor of 1, far from float32's overflow and denormals.
constexpr double kScaledRange = 1e9;

BDD_ANYWHERE float scaled_amount(double amount, double unit) {
  return static_cast<float>(larger(1 / kScaledRange, smaller(amount / unit, kScaledRange)));
}

BDD_ANYWHERE float scaled_cost(double cost, double unit) {
  return static_cast<float>(smaller(cost / unit, kScaledRange));
}

// An arc's step is t = min(demand, capacity) / 2W, where W is the primal weight, and less without
// flow.
BDD_ANYWHERE float arc_step(float demand, float capacity, float flow, float primal_weight) {
  return smaller(demand, capacity) * (flow > 0 ? 0.5F : 0.5F * kIdleArcWeight) / primal_weight;
}

// A multiplier's step is 1 / 2T, where T is the sum of its arcs' steps. That bounds the operator's
// norm by 1 for any positive t, as in Pock and Chambolle's diagonal preconditioning (ICCV 2011).
BDD_ANYWHERE float price_step(float sum_of_arc_steps) {
  return sum_of_arc_steps > 0 ? 0.5F / sum_of_arc_steps : 0.0F;
}

// Padding has no step and does not move.
BDD_ANYWHERE float squared_movement(float pdhg, float anchor, float step) {
  return (pdhg - anchor) * (pdhg - anchor) / (step + 1e-30F);
}

// At a restart a copy gets what it uses, and its part of the supplier's slack.
BDD_ANYWHERE float restart_share(float use, float part, float capacity, float total_use) {
  return use + part * (capacity - total_use);
}

// At an exchange, capacity moves to the copies that price it above the shared multiplier.
BDD_ANYWHERE float exchanged_share(float share, float copy_price, float multiplier, float step) {
  return share + (copy_price - multiplier) / (step * kBorderFreedom);
}

// A supplier that no block touches has all its capacity free. Its price falls, but gently, or
// it would draw every site within reach at the next pricing.
BDD_ANYWHERE float idle_multiplier(float multiplier) {
  return larger(0.5F * multiplier, multiplier - 0.15F);
}

// How much of its own step a copy's price keeps; the rest is the shared multiplier.
BDD_ANYWHERE float copy_keep(bool fixed, bool border) {
  return fixed ? 0 : border ? kBorderKeep : 1;
}

BDD_ANYWHERE float border_pull(float multiplier) { return (1 - kBorderKeep) * multiplier; }

}  // namespace bdd
