#include "kernels/cpu/pricer.hpp"

#include <algorithm>

#include "src/model/arc_source.hpp"
#include "src/model/random.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

void expect_cheapest(const TransportProblem& problem, const cpu::SimdKernels& kernels,
                     Random& random) {
  const ArcSource arcs(problem);
  const double scale = arcs.typical_cost();
  std::vector<double> prices(problem.supply.size());
  for (double& price : prices) {
    price = std::vector<double>{0, kInfinity, scale, scale * random.uniform()}[random.below(4)];
  }
  cpu::Pricer pricer(arcs.view(), kernels);
  pricer.set_prices(prices);
  for (std::uint32_t site = 0; site < problem.demand.size(); site += 7) {
    std::vector<double> values;
    arcs.for_each_arc(site,
                      [&](std::uint32_t j, double cost) { values.push_back(cost + prices[j]); });
    std::sort(values.begin(), values.end());
    // A limit one bit above a value is the hardest test of the pruning.
    const double limit = values.empty() || random.below(3) == 0
                             ? kInfinity
                             : std::nextafter(values[random.below(values.size())], kInfinity);
    const int quota = 1 + static_cast<int>(random.below(40));
    values.erase(std::lower_bound(values.begin(), values.end(), limit), values.end());
    values.resize(std::min<std::size_t>(values.size(), quota));

    std::vector<Offer> offers(quota);
    offers.resize(pricer.cheapest(site, limit, quota, offers.data()));
    ASSERT_EQ(offers.size(), values.size());
    for (std::size_t k = 0; k < offers.size(); ++k) {
      ASSERT_EQ(offers[k].value, values[k]);
      ASSERT_EQ(offers[k].cost, arcs.cost(site, offers[k].supplier));
      ASSERT_EQ(offers[k].value, offers[k].cost + prices[offers[k].supplier]);
    }
  }
}

class Pricing : public testing::TestWithParam<const char*> {};

TEST_P(Pricing, FindsWhatAPlainScanFinds) {
  const cpu::SimdKernels* kernels = cpu::find_simd_kernels(GetParam());
  if (kernels == nullptr) GTEST_SKIP() << "this processor lacks " << GetParam();
  Random random(1);
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    expect_cheapest(draw_problem(seed, 200).problem, *kernels, random);
  }
  TransportProblem deep = georgia(300, 5000);
  expect_cheapest(deep, *kernels, random);
  deep.radius.reset();
  expect_cheapest(deep, *kernels, random);
}

INSTANTIATE_TEST_SUITE_P(Simd, Pricing, testing::Values("avx512", "avx2", "portable"));

}  // namespace
}  // namespace bdd::test
