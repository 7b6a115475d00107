#include "kernels/cpu/pricing/pricer.hpp"

#include <algorithm>

#include "src/arcs/arc_source.hpp"
#include "src/base/random.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

void expect_cheapest(const TransportProblem& problem, const cpu::SimdKernels& kernels,
                     Random& random) {
  const auto arcs = arcs_of(problem);
  const double scale = arcs->typical_cost();
  std::vector<double> prices(problem.supply.size());
  for (double& price : prices) {
    price = std::vector<double>{0, kInfinity, scale, scale * random.uniform()}[random.below(4)];
  }
  if (random.below(2) == 0) {
    std::vector<double> nearby = prices;
    for (double& price : nearby) price = std::min(price, scale) * random.between(0.99, 1.01);
    arcs->note_favourites(kernels, nearby, 1);
  }
  const cpu::Pricer pricer = arcs->pricer(kernels, prices);
  std::vector<cpu::Pricer::Query> queries;
  std::vector<std::vector<double>> expected;
  for (std::uint32_t site = 0; site < problem.demand.size(); site += 3) {
    std::vector<double>& values = expected.emplace_back();
    arcs->for_each_arc(site,
                       [&](std::uint32_t j, double cost) { values.push_back(cost + prices[j]); });
    std::sort(values.begin(), values.end());
    // A limit one bit above a value is the hardest test of the pruning.
    const std::size_t among = random.below(2) == 0 ? values.size() : std::min(values.size(), 20UL);
    const double limit = values.empty() || random.below(3) == 0
                             ? kInfinity
                             : std::nextafter(values[random.below(among)], kInfinity);
    const int max_count = 1 + static_cast<int>(random.below(40));
    values.erase(std::lower_bound(values.begin(), values.end(), limit), values.end());
    values.resize(std::min<std::size_t>(values.size(), max_count));
    queries.push_back({site, max_count, limit});
  }
  std::size_t answers = 0;
  const auto check = [&](std::size_t index, const Candidate* candidates, int found) {
    ++answers;
    ASSERT_EQ(static_cast<std::size_t>(found), expected[index].size());
    for (int k = 0; k < found; ++k) {
      ASSERT_EQ(candidates[k].value, expected[index][k]);
      ASSERT_EQ(candidates[k].cost,
                arcs->cost_lookup()->find(queries[index].site, candidates[k].supplier));
      ASSERT_EQ(candidates[k].value, candidates[k].cost + prices[candidates[k].supplier]);
    }
  };
  pricer.for_each_cheapest(
      0, queries.size(), [&](std::size_t index) { return queries[index]; }, check);
  for (std::size_t index = 0; index < queries.size(); ++index) {
    const auto [site, max_count, limit] = queries[index];
    std::vector<Candidate> candidates(max_count);
    check(index, candidates.data(), pricer.cheapest(site, limit, max_count, candidates.data()));
  }
  EXPECT_EQ(answers, 2 * queries.size());
}

// Sites of this spread around an origin, and every tenth this many times further out.
TransportProblem scattered(double origin, double spread, double outliers, Random& random) {
  TransportProblem problem;
  problem.geometry = Geometry::planar;
  for (Sites* sites : {&problem.demand, &problem.supply}) {
    sites->amounts.assign(300, 1);
    for (int k = 0; k < 300; ++k) {
      const bool far = k % 10 == 0 && (sites == &problem.demand || k % 100 == 0);
      const double reach = far ? spread * outliers : spread;
      sites->places.push_back({origin + reach * random.uniform(), reach * random.uniform()});
    }
  }
  return problem;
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

TEST_P(Pricing, LosesNothingToTheFloat32Prefilter) {
  const cpu::SimdKernels* kernels = cpu::find_simd_kernels(GetParam());
  if (kernels == nullptr) GTEST_SKIP() << "this processor lacks " << GetParam();
  Random random(2);
  for (const double spread : {0.0, 1e-300, 1e-160, 1e-3, 1e60}) {
    for (const double outliers : {1.0, 1e4, 1e8, 1e30}) {
      for (const double origin : {0.0, 1e7}) {
        TransportProblem problem = scattered(origin, spread, outliers, random);
        expect_cheapest(problem, *kernels, random);
        problem.radius = 0.2 * spread;
        expect_cheapest(problem, *kernels, random);
      }
    }
  }
}

// Runs of neighbours, all over the globe.
TEST_P(Pricing, LosesNothingToAShortlist) {
  const cpu::SimdKernels* kernels = cpu::find_simd_kernels(GetParam());
  if (kernels == nullptr) GTEST_SKIP() << "this processor lacks " << GetParam();
  Random random(3);
  for (const Geometry geometry : {Geometry::spherical, Geometry::planar}) {
    for (const double spread : {1e-6, 0.1, 3.0, 25.0}) {
      for (const std::size_t suppliers : {40, 900}) {
        TransportProblem problem;
        problem.geometry = geometry;
        const auto anywhere = [&] {
          return Place{random.between(-180, 150), random.between(-90, 60)};
        };
        Place corner{};
        for (int site = 0; site < 6 * 3 * cpu::kBatch; ++site) {
          if (site % (3 * 3 * cpu::kBatch) == 0) corner = anywhere();
          problem.demand.places.push_back(
              {corner.x + spread * random.uniform(), corner.y + spread * random.uniform()});
        }
        while (problem.supply.places.size() < suppliers)
          problem.supply.places.push_back(anywhere());
        for (Sites* sites : {&problem.demand, &problem.supply})
          sites->amounts.assign(sites->places.size(), 1);
        expect_cheapest(problem, *kernels, random);
        problem.radius = geometry == Geometry::spherical ? 3000 : 40;
        expect_cheapest(problem, *kernels, random);
      }
    }
  }
}

TEST_P(Pricing, RulesOutABallOnlyIfNoneOfItsSitesHasACandidate) {
  const cpu::SimdKernels* kernels = cpu::find_simd_kernels(GetParam());
  if (kernels == nullptr) GTEST_SKIP() << "this processor lacks " << GetParam();
  const TransportProblem problem = georgia(200, 300);
  const auto arcs = arcs_of(problem);
  Random random(4);
  int ruled_out = 0;
  for (std::uint32_t site = 0; site + 1 < problem.demand.size(); ++site) {
    std::vector<double> prices(problem.supply.size());
    for (double& price : prices) price = random.below(30) == 0 ? random.between(0, 20) : kInfinity;
    const cpu::Pricer pricer = arcs->pricer(*kernels, prices);
    const std::vector<std::uint32_t> sites{site, site + site % 2};
    const cpu::Pricer::Ball ball = pricer.ball_around(sites).value();
    Candidate best{};
    if (pricer.cheapest(site, kInfinity, 1, &best) == 0) continue;
    EXPECT_TRUE(pricer.may_have_candidates(ball, std::nextafter(best.value, kInfinity)));
    ruled_out += pricer.may_have_candidates(ball, 0.9 * best.value) ? 0 : 1;
  }
  EXPECT_GT(ruled_out, 30);
}

INSTANTIATE_TEST_SUITE_P(Simd, Pricing, testing::Values("avx512", "avx2", "portable"));

}  // namespace
}  // namespace bdd::test
