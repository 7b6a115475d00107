#include <map>

#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TransportResult partitioned(const TransportProblem& problem, SolveOptions options) {
  options.round_limit = 0;
  return solve(problem, options);
}

TEST(Bisection, IsBalancedWithAShortBorderWithOrWithoutPlaces) {
  const TransportProblem placed = georgia(3000, 3000);
  TransportProblem bare = placed;
  bare.costs = list_arcs(placed);
  bare.geometry = Geometry::none;
  bare.demand.places.clear();
  bare.supply.places.clear();
  SolveOptions options;
  options.blocks = 7;
  for (const TransportProblem& problem : {placed, bare}) {
    const TransportResult result = partitioned(problem, options);
    std::map<std::uint32_t, int> sizes;
    for (const std::uint32_t block : result.block_of_site) ++sizes[block];
    EXPECT_EQ(sizes.size(), 7U);
    for (const auto& [block, size] : sizes) EXPECT_NEAR(size, 3000.0 / 7, 1);
    // Blocks drawn at random put nine suppliers in ten on the border.
    EXPECT_LT(result.border_rows, problem.costs ? 900U : 450U);
  }
}

TEST(Bisection, FollowsTheLimitsOnBlocks) {
  const TransportProblem problem = georgia(100, 100);
  SolveOptions options;
  options.max_block_size = 30;
  EXPECT_EQ(partitioned(problem, options).blocks, 4U);
  options.blocks = 1000;
  EXPECT_EQ(partitioned(problem, options).blocks, 100U);
  options = {};
  options.partition = "none";
  EXPECT_EQ(partitioned(problem, options).border_rows, 0U);
}

}  // namespace
}  // namespace bdd::test
