#include "src/transport/restart_controller.hpp"

#include <gtest/gtest.h>

namespace bdd::test {
namespace {

using transport::RestartController;

// Prices that move far more than flows, and half the flows changed.
const std::vector<BlockMeasures> kRestless{{1, 100, 1000, 500, 0}};

// Returns the steps up to the next pricing.
int price(RestartController& restarts, double bound) {
  restarts.observe(kRestless);
  restarts.observe_bound(bound);
  int steps = 0;
  for (; !restarts.pricing_due(); steps += restarts.local_steps()) restarts.count_round();
  return steps;
}

TEST(RestartController, HoldsThePrimalWeightAndPricesSoonerWhileTheBoundIsFallen) {
  RestartController restarts({}, 1, {10'000, 10'000}, 1e-4);
  int interval = 0;
  for (int bound = 1; bound <= 8; ++bound) interval = price(restarts, bound);
  EXPECT_GT(restarts.primal_weights()[0], 0.1);
  EXPECT_LT(price(restarts, 5), interval);
  const double held = restarts.primal_weights()[0];
  price(restarts, 6);
  price(restarts, 9);
  EXPECT_EQ(restarts.primal_weights()[0], held);
  price(restarts, 10);
  EXPECT_GT(restarts.primal_weights()[0], held);
}

TEST(RestartController, StallsOnAFallenBoundButNotOnALevelOne) {
  for (const double later : {5.0, 10.0}) {
    RestartController restarts({}, 1, {10'000, 10'000}, 1);
    price(restarts, 10);
    for (int pricing = 0; pricing < 8; ++pricing) price(restarts, later);
    EXPECT_EQ(restarts.stalled(), later < 10);
  }
}

TEST(RestartController, EndsALongRunOnceTheBoundLevelsOffThoughTheFlowsNeverSettle) {
  for (const double gain : {0.0, 1.0}) {
    RestartController restarts({}, 1, {10'000, 10'000}, 1);
    int steps = price(restarts, 0);
    for (double bound = 100; steps < 3000 && !restarts.ready_to_finish(); bound += gain)
      steps += price(restarts, bound);
    EXPECT_EQ(restarts.ready_to_finish(), gain == 0);
    EXPECT_GT(steps, 1000);
  }
}

}  // namespace
}  // namespace bdd::test
