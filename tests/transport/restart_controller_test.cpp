#include "src/transport/restart_controller.hpp"

#include <gtest/gtest.h>

namespace bdd::test {
namespace {

// Prices that move far more than flows, and half the flows changed.
const std::vector<BlockMeasures> kRestless{{1, 100, 1000, 500, 0}};

// Returns the steps up to the next pricing.
int price(Pace& pace, double bound) {
  pace.observe(kRestless);
  pace.observe_bound(bound);
  int steps = 0;
  for (; !pace.pricing_due(); steps += pace.local_steps()) pace.count_round();
  return steps;
}

TEST(Pace, HoldsThePrimalWeightAndPricesSoonerWhileTheBoundIsFallen) {
  Pace pace(1, {10'000, 10'000}, 1e-4);
  int interval = 0;
  for (int bound = 1; bound <= 8; ++bound) interval = price(pace, bound);
  EXPECT_GT(pace.primal_weights()[0], 0.1);
  EXPECT_LT(price(pace, 5), interval);
  const double held = pace.primal_weights()[0];
  price(pace, 6);
  price(pace, 9);
  EXPECT_EQ(pace.primal_weights()[0], held);
  price(pace, 10);
  EXPECT_GT(pace.primal_weights()[0], held);
}

TEST(Pace, StallsOnAFallenBoundButNotOnALevelOne) {
  for (const double later : {5.0, 10.0}) {
    Pace pace(1, {10'000, 10'000}, 1);
    price(pace, 10);
    for (int pricing = 0; pricing < 8; ++pricing) price(pace, later);
    EXPECT_EQ(pace.stalled(), later < 10);
  }
}

TEST(Pace, EndsALongRunOnceTheBoundLevelsOffThoughTheFlowsNeverSettle) {
  for (const double gain : {0.0, 1.0}) {
    Pace pace(1, {10'000, 10'000}, 1);
    int steps = price(pace, 0);
    for (double bound = 100; steps < 3000 && !pace.ready_to_finish(); bound += gain)
      steps += price(pace, bound);
    EXPECT_EQ(pace.ready_to_finish(), gain == 0);
    EXPECT_GT(steps, 1000);
  }
}

}  // namespace
}  // namespace bdd::test
