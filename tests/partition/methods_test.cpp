#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "src/base/disjoint_sets.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::HasSubstr;
using Matrix = std::vector<std::vector<double>>;

SolveOptions by(const std::string& method) {
  SolveOptions options;
  options.partition = method;
  options.device = "cpu";
  return options;
}

// The paper's graph, as a dense matrix.
Matrix shared_suppliers(const TransportProblem& problem) {
  const CostTable table = brute_force_arcs(problem);
  const std::size_t sites = problem.demand.size();
  std::vector<std::vector<std::size_t>> sites_of(problem.supply.size());
  for (std::size_t site = 0; site < sites; ++site) {
    for (auto arc = table.row_starts()[site]; arc < table.row_starts()[site + 1]; ++arc) {
      sites_of[table.suppliers()[arc]].push_back(site);
    }
  }
  Matrix weights(sites, std::vector<double>(sites, 0));
  for (const auto& together : sites_of) {
    for (const std::size_t a : together) {
      for (const std::size_t b : together) weights[a][b] += a == b ? 0 : 1;
    }
  }
  return weights;
}

double textbook_modularity(const Matrix& weights, const std::vector<std::uint32_t>& block) {
  std::vector<double> degree;
  for (const auto& row : weights) degree.push_back(std::accumulate(row.begin(), row.end(), 0.0));
  const double total = std::accumulate(degree.begin(), degree.end(), 0.0);
  double sum = 0;
  for (std::size_t a = 0; a < block.size(); ++a) {
    for (std::size_t b = 0; b < block.size(); ++b) {
      if (block[a] == block[b]) sum += weights[a][b] - degree[a] * degree[b] / total;
    }
  }
  return sum / total;
}

class EveryPartition : public testing::TestWithParam<const char*> {};

TEST_P(EveryPartition, ReportsTheModularityOfTheFullGraph) {
  const TransportProblem problem = georgia(150, 200);
  const Partition blocks = partition(problem, by(GetParam()));
  EXPECT_NEAR(blocks.modularity, textbook_modularity(shared_suppliers(problem), blocks.block_of),
              1e-12);
  EXPECT_EQ(std::accumulate(blocks.sizes.begin(), blocks.sizes.end(), std::uint64_t{0}), 150U);
}

TEST_P(EveryPartition, KeepsToTheLargestSizeOnAnyNumberOfThreads) {
  const TransportProblem problem = georgia(600, 150);
  SolveOptions options = by(GetParam());
  options.max_block_size = 17;
  if (options.partition == "none") {
    EXPECT_THAT(error_of([&] { partition(problem, options); }), HasSubstr("makes one block"));
    return;
  }
  options.threads = 1;
  const Partition blocks = partition(problem, options);
  EXPECT_LE(*std::max_element(blocks.sizes.begin(), blocks.sizes.end()), 17U);
  options.threads = 3;
  EXPECT_EQ(partition(problem, options).block_of, blocks.block_of);
}

TEST_P(EveryPartition, LeadsToLemonsOptimum) {
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Drawn drawn = draw_problem(seed, 25);
    for (std::size_t site = 0; site < drawn.problem.demand.size(); ++site) {
      drawn.problem.demand.regions.push_back(std::to_string(site % 3));
    }
    expect_agreement(drawn, by(GetParam()));
  }
}

INSTANTIATE_TEST_SUITE_P(Named, EveryPartition, testing::ValuesIn(kPartitionNames));

TEST(Community, IsNearTheBestKnownOnPublishedGraphs) {
  REQUIRE_SHARED();
  for (const auto& [name, best] : std::map<std::string, double>{{"karate", 0.4197896},
                                                                {"dolphins", 0.5285194},
                                                                {"football", 0.6045696},
                                                                {"polbooks", 0.5272366}}) {
    const EdgeList graph = read_edge_list(shared_path("data/graphs/" + name + ".edges"));
    SolveOptions options = by("community");
    for (options.seed = 0; options.seed < 4; ++options.seed) {
      const double reached = partition(graph, options).modularity;
      EXPECT_GE(reached, 0.99 * best) << name;
      EXPECT_LE(reached, best + 1e-7) << name;
    }
  }
}

TEST(Community, MatchesIgraphOnGeorgia) {
  REQUIRE_SHARED();
  EXPECT_GE(partition(shared_case("ga-1000").problem, by("community")).modularity, 0.270);
  EXPECT_GE(partition(shared_case("ga-tracts").problem, by("community")).modularity, 0.133);
}

TEST(Community, IsConnectedAndFinerAtAHigherResolution) {
  const TransportProblem problem = georgia(200, 200);
  const Matrix weights = shared_suppliers(problem);
  SolveOptions options = by("community");
  std::size_t blocks_before = 0;
  for (const double resolution : {0.3, 1.0, 4.0}) {
    options.resolution = resolution;
    const Partition blocks = partition(problem, options);
    DisjointSets parts(weights.size());
    std::size_t count = weights.size();
    for (std::uint32_t a = 0; a < weights.size(); ++a) {
      for (std::uint32_t b = 0; b < a; ++b) {
        if (weights[a][b] > 0 && blocks.block_of[a] == blocks.block_of[b])
          count -= parts.unite(a, b);
      }
    }
    EXPECT_EQ(count, blocks.sizes.size());
    EXPECT_GT(count, std::exchange(blocks_before, count));
  }
}

TEST(Greedy, MatchesIgraphUpToTies) {
  REQUIRE_SHARED();
  const Partition blocks = partition(shared_case("ga-1000").problem, by("greedy"));
  EXPECT_NEAR(blocks.modularity, 0.2635, 1e-4);
  EXPECT_EQ(blocks.sizes.size(), 7U);
  EXPECT_NEAR(blocks.border_rows, 448, 6);
  const EdgeList karate = read_edge_list(shared_path("data/graphs/karate.edges"));
  EXPECT_NEAR(partition(karate, by("greedy")).modularity, 0.3807, 1e-4);
}

TEST(Partitions, RefuseWhatTheyCannotDo) {
  const TransportProblem large = georgia(21'000, 400);
  EXPECT_THAT(error_of([&] { partition(large, by("greedy")); }), HasSubstr("has 21000 nodes"));
  EXPECT_THAT(error_of([&] { partition(large, by("kke")); }), HasSubstr("variables has"));
  EXPECT_THAT(error_of([&] { partition(towns(), by("regions")); }), HasSubstr("column 'region'"));
}

TEST(Partitions, TakeTheNumberOfBlocksAndMergeTinyOnes) {
  const TransportProblem problem = georgia(400, 400);
  for (const char* method : {"kmeans", "random"}) {
    SolveOptions options = by(method);
    options.blocks = 9;
    EXPECT_EQ(partition(problem, options).sizes.size(), 9U) << method;
  }
  SolveOptions options = by("regions");
  const Partition regions = partition(problem, options);
  const std::set<std::string> names(problem.demand.regions.begin(), problem.demand.regions.end());
  EXPECT_EQ(regions.sizes.size(), names.size());
  options.min_block_size = 20;
  EXPECT_LT(partition(problem, options).border_rows, regions.border_rows);
}

TEST(PartitionFiles, ComeBackAsWrittenOrNameTheirFault) {
  const Scratch scratch;
  const TransportProblem problem = georgia(80, 80);
  const Partition blocks = partition(problem, by("kmeans"));
  write_partition(problem.demand.ids, blocks, scratch.path("p.csv"));
  EXPECT_EQ(partition(problem, by(scratch.path("p.csv"))).block_of, blocks.block_of);

  const auto fault = [&](const std::string& rows) {
    return error_of([&] { partition(towns(), by(scratch.write("p.csv", "id,block\n" + rows))); });
  };
  EXPECT_THAT(fault("ash,1\noak,2\n"),
              HasSubstr("p.csv:3: column 'id': the instance has no 'oak'"));
  EXPECT_THAT(fault("ash,1\nash,2\n"), HasSubstr("'ash' is repeated"));
  EXPECT_THAT(fault("ash,1\nbirch,2\n"), HasSubstr("'cedar' is in no block"));
  for (const char* line : {"1 2 0.5", "3 3", "a b", "7"}) {
    const std::string path = scratch.write("g.edges", std::string("# title\n0 1\n") + line);
    EXPECT_THAT(error_of([&] { read_edge_list(path); }), HasSubstr("g.edges:3: "));
  }
}

}  // namespace
}  // namespace bdd::test
