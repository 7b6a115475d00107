// Every family of the benchmark, in small sizes, under every partition and shortage mode.
#include <future>
#include <numeric>

#include "src/base/random.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

constexpr std::uint64_t kSeedsInAShard = draws(5000);

template <class Cost>
Drawn dense(std::uint32_t sites, std::uint32_t suppliers, std::uint64_t largest, double ratio,
            Random& random, const Cost& cost_of) {
  std::vector<double> demand(sites), capacity(suppliers, 0);
  for (double& amount : demand) amount = 1.0 + random.below(largest);
  const double total = std::floor(ratio * std::accumulate(demand.begin(), demand.end(), 0.0));
  for (std::uint64_t unit = 0; unit < total; ++unit)
    ++capacity[largest == 1 ? unit % suppliers : random.below(suppliers)];
  std::vector<Arc> arcs;
  for (std::uint32_t i = 0; i < sites; ++i) {
    for (std::uint32_t j = 0; j < suppliers; ++j)
      arcs.push_back({i, j, static_cast<double>(cost_of(i, j))});
  }
  return {table_problem(demand, capacity, arcs)};
}

Drawn draw_family(std::uint64_t family, Random& random) {
  const auto size = [&](std::uint32_t most) {
    return 1 + static_cast<std::uint32_t>(random.below(most));
  };
  const auto any_cost = [&](int, int) { return random.below(1000); };
  const double ratio = std::vector<double>{0.9, 1, 1.2}[random.below(3)];
  const std::uint32_t n = size(14), side = size(4);
  const auto squared_distance = [w = static_cast<int>(side)](int a, int b) {
    return (a / w - b / w) * (a / w - b / w) + (a % w - b % w) * (a % w - b % w);
  };
  switch (family) {
    case 0:
      return dense(n, size(14), 30, ratio, random, any_cost);
    case 1:
      return dense(n, n, 1, 1, random, any_cost);
    case 2:
      return dense(n, size(14), 30, ratio, random, [](int, int) { return 7; });
    case 3:
      return dense(side * side, side * side, 30, 1, random, squared_distance);
    case 4:
      return dense(size(40), size(3), 9, ratio, random, any_cost);
    default:
      return draw_problem(random.bits(), 16);
  }
}

class Families : public testing::TestWithParam<std::uint64_t> {};

TEST_P(Families, AgreeWithLemon) {
  for (std::uint64_t k = 0; k < kSeedsInAShard && !HasFailure(); ++k) {
    const std::uint64_t seed = GetParam() * kSeedsInAShard + k;
    SCOPED_TRACE("seed " + std::to_string(seed));
    Random random(seed);
    Drawn drawn = draw_family(seed % 7, random);
    for (std::size_t site = 0; site < drawn.problem.demand.size(); ++site)
      drawn.problem.demand.regions.push_back(std::to_string(site % 3));
    SolveOptions options;
    options.device = "cpu";
    options.threads = 1;
    options.partition = kPartitionNames[seed % std::size(kPartitionNames)];
    if (options.partition != "none") options.blocks = 1 + random.below(4);
    options.serve_max = seed % 3 == 0;
    if (seed % 3 == 1 && seed % 7 < 5) drawn.problem.unmet_cost = random.below(600);
    expect_agreement(drawn, options);
  }
}

INSTANTIATE_TEST_SUITE_P(Shards, Families, testing::Range<std::uint64_t>(0, 4));

TEST(Sampling, AgreesWithLemonOnVeryManySitesToASupplier) {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    Random random(seed);
    Drawn drawn = dense(9000, 2 + seed % 2, 9, seed < 3 ? 1.01 : 0.9, random,
                        [&](int, int j) { return random.below(seed == 1 ? 3 : 10'000) + 500 * j; });
    if (seed % 3 == 2) drawn.problem.demand.amounts[17] = 500;
    if (seed == 4) drawn.problem.unmet_cost = 7000;
    SolveOptions options;
    options.serve_max = seed != 4;
    expect_agreement(drawn, options);
    if (seed == 0) {
      EXPECT_EQ(solve(drawn.problem).start, "merged");
    }
  }
}

TEST(Solves, RunSideBySideInOneProcess) {
  const TransportProblem problem = georgia(2500, 2500);
  const LinearProgram program = generate(KnapsackRecipe{});
  const auto both = [&] { return std::pair(solve(problem).supplier_prices, solve(program).duals); };
  const auto alone = both();
  auto first = std::async(std::launch::async, both), second = std::async(std::launch::async, both);
  EXPECT_TRUE(first.get() == alone);
  EXPECT_TRUE(second.get() == alone);
}

}  // namespace
}  // namespace bdd::test
