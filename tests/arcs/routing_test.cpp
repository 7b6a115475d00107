#include "src/arcs/routing.hpp"

#include "src/base/portable.hpp"
#include "src/base/random.hpp"
#include "tests/support/files.hpp"

namespace bdd::test {
namespace {

using Paths = std::vector<std::vector<double>>;

// Floyd and Warshall's method.
Paths all_paths(const RoadNetwork& roads) {
  Paths paths(roads.nodes, std::vector<double>(roads.nodes, kInfinity));
  for (std::uint32_t node = 0; node < roads.nodes; ++node) paths[node][node] = 0;
  for (const auto& [from, to, cost] : roads.links)
    paths[from][to] = std::min(paths[from][to], cost);
  for (std::uint32_t via = 0; via < roads.nodes; ++via) {
    for (std::vector<double>& row : paths) {
      for (std::uint32_t to = 0; to < roads.nodes; ++to)
        row[to] = std::min(row[to], row[via] + paths[via][to]);
    }
  }
  return paths;
}

TEST(Routing, AgreesWithAllPaths) {
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    RoadNetwork roads{static_cast<std::uint32_t>(1 + random.below(25)), {}, {}, {}};
    const auto node = [&] { return static_cast<std::uint32_t>(random.below(roads.nodes)); };
    const auto cost = [&] {
      return static_cast<double>(random.below(9)) / (seed % 2 == 0 ? 4 : 1024);
    };
    for (auto k = random.below(70); k > 0; --k) roads.links.push_back({node(), node(), cost()});
    for (auto* side : {&roads.demand, &roads.supply}) {
      for (auto k = random.below(12); k > 0; --k)
        side->push_back({node(), k == 7 ? kInfinity : cost()});
    }
    const double radius = seed % 3 == 0 ? 1e9 : 4 * cost();
    const CostTable table = route(roads, radius, 2);
    const Paths paths = all_paths(roads);
    for (std::size_t site = 0; site < roads.demand.size(); ++site) {
      std::vector<double> found(roads.supply.size(), kInfinity), expected;
      for (auto at = table.row_starts()[site]; at < table.row_starts()[site + 1]; ++at)
        found[table.suppliers()[at]] = table.costs()[at];
      for (const RoadNetwork::Access& end : roads.supply) {
        const double all =
            roads.demand[site].cost + paths[roads.demand[site].node][end.node] + end.cost;
        expected.push_back(all <= radius ? all : kInfinity);
      }
      EXPECT_EQ(found, expected);
    }
    const std::vector<std::uint32_t> parts = strong_components(roads);
    for (std::uint32_t a = 0; a < roads.nodes; ++a) {
      for (std::uint32_t b = 0; b < a; ++b)
        EXPECT_EQ(parts[a] == parts[b], paths[a][b] + paths[b][a] < kInfinity);
    }
  }
}

}  // namespace
}  // namespace bdd::test
