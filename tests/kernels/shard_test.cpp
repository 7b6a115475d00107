#include "src/devices/compare_shards.hpp"
#include "src/model/options.hpp"
#include "src/transport/blocks.hpp"
#include "src/transport/shard_input.hpp"
#include "tests/support/files.hpp"
#include "tests/support/plain_shard.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

TEST(CpuShard, FollowsThePlainFormulas) {
  SolveOptions options;
  options.device = "cpu";
  options.unmet_cost = 30;
  for (const std::uint64_t blocks : {1, 5, 60}) {
    options.blocks = blocks;
    expect_plain_results(georgia(400, 300), options);
    expect_plain_results(georgia(60, 500), options);
  }
}

TEST(CpuShard, FollowsThePlainFormulasAtFixedBorderPrices) {
  SolveOptions options;
  options.device = "cpu";
  options.method = "subgradient";
  expect_plain_results(georgia(400, 300), options);
}

TEST(CpuShard, FollowsThePlainFormulasFromEarlierFlows) {
  TransportProblem problem = georgia(400, 300, 0.9);
  problem.unmet_cost = 30;
  const WarmStart start = state_after(problem, 5);
  SolveOptions options;
  options.device = "cpu";
  options.blocks = 5;
  options.warm_start = &start;
  expect_plain_results(problem, options);
}

TEST(ShardComparison, NoticesASmallDifference) {
  const TransportProblem problem = georgia(100, 100);
  const SolveOptions options;
  const Limits none;
  const auto arcs = arcs_of(problem, threads_of(options));
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  const ShardInput input = transport::shard_input(
      prepared, transport::choose_blocks(prepared, Device(options)).with_demand);
  std::vector<double> capacity = prepared.open_capacity;
  for (double& amount : capacity) amount *= 0.98;
  ShardInput other = input;
  other.capacity = capacity.data();
  EXPECT_THAT(compare_shards(*make_plain_shard(other, prepared.arcs),
                             *make_plain_shard(input, prepared.arcs), input, 0.1),
              testing::HasSubstr("instead of"));
}

}  // namespace
}  // namespace bdd::test
