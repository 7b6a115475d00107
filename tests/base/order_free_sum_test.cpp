#include "src/base/order_free_sum.hpp"

#include <gtest/gtest.h>

#include <limits>
#include <random>
#include <vector>

namespace bdd::test {
namespace {

double order_free_sum_of(const std::vector<double>& terms, std::size_t groups) {
  std::vector<OrderFreeSum> parts(groups);
  for (std::size_t k = 0; k < terms.size(); ++k) parts[k % groups] += terms[k];
  OrderFreeSum all;
  for (const OrderFreeSum& part : parts) all += part;
  return all.value();
}

TEST(OrderFreeSum, HasTheSameBitsInAnyOrderAndGrouping) {
  std::mt19937_64 random(1);
  std::lognormal_distribution<double> size(0, 12);
  std::vector<double> terms(5000);
  long double plain = 0;
  for (double& term : terms) plain += term = size(random);
  const double first = order_free_sum_of(terms, 1);
  EXPECT_NEAR(first / static_cast<double>(plain), 1, 1e-15);
  for (std::size_t groups = 2; groups < 10; ++groups) {
    std::shuffle(terms.begin(), terms.end(), random);
    EXPECT_EQ(order_free_sum_of(terms, groups), first);
  }
}

TEST(OrderFreeSum, CancelsExactly) {
  OrderFreeSum first, second;
  for (const double term : {1e20, 0.1, 3e9, 1e20}) first += term;
  for (const double term : {2e20, 1e9, 2e9}) second += term;
  EXPECT_EQ(first.minus(second), 0.1);
  EXPECT_EQ(second.minus(first), -0.1);
}

TEST(OrderFreeSum, TakesEveryKindOfNumber) {
  using Numbers = std::numeric_limits<double>;
  for (const double term :
       {0.0, Numbers::denorm_min(), Numbers::min(), 0.1, Numbers::max(), Numbers::infinity()})
    EXPECT_EQ(order_free_sum_of({term, 0}, 2), term);
  EXPECT_TRUE(std::isnan(order_free_sum_of({1, Numbers::quiet_NaN()}, 2)));
}

}  // namespace
}  // namespace bdd::test
