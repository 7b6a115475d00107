#include "src/network/spanning_tree.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "src/base/random.hpp"
#include "src/network/pivot_search.hpp"

namespace bdd::test {
namespace {

using Node = SpanningTree::Node;

// A flow problem on any graph. Each node has an expensive arc to or from the root, and those are
// the first tree. The other arcs are drawn at random, with many ties and many nodes without a
// surplus.
struct RandomNetwork {
  RandomNetwork(std::uint64_t seed, Node nodes) : surplus(nodes, 0) {
    Random random(seed);
    std::vector<SpanningTree::Link> links(nodes);
    for (Node node = 1; node < nodes; ++node) {
      const std::int64_t own = static_cast<std::int64_t>(random.below(7)) - 3;
      surplus[node] = own;
      surplus[0] -= own;
      links[node] = {std::abs(own), node - 1, own >= 0, false};
      add_arc(own >= 0 ? node : 0, own >= 0 ? 0 : node, 1000);
    }
    for (Node k = 0; k < 5 * nodes; ++k) {
      const auto tail = static_cast<Node>(random.below(nodes)),
                 head = static_cast<Node>(random.below(nodes));
      if (tail != head) add_arc(tail, head, static_cast<std::int64_t>(random.below(12)));
    }
    std::vector<Node> upward(nodes - 1);
    std::iota(upward.begin(), upward.end(), 1);
    tree.emplace(std::vector<Node>(nodes, 0), std::move(links), upward);
    tree->compute_potentials([&](const SpanningTree::Link& link) { return costs[link.arc]; });
  }

  void add_arc(Node tail, Node head, std::int64_t cost) {
    network.arcs.push_back({tail, head});
    costs.push_back(cost);
  }

  void add_leaf(Node parent) {
    const auto arc = static_cast<std::uint32_t>(costs.size());
    add_arc(parent, tree->add_leaf(parent, {2, arc, false, false}, 5), 5);
    surplus[parent] += 2;
    surplus.push_back(-2);
  }

  Int128 reduced_cost(std::uint32_t arc) const {
    return costs[arc] + tree->potential(network.arcs[arc].tail) -
           tree->potential(network.arcs[arc].head);
  }

  // Every node hangs from the root by a tight arc, every flow balances, and the tree is strongly
  // feasible.
  void expect_a_basis() const {
    std::vector<Int128> left = surplus;
    for (Node node = 1; node < tree->size(); ++node) {
      const SpanningTree::Link& link = tree->link(node);
      const auto [tail, head] = network.arcs[link.arc];
      ASSERT_EQ(link.points_up ? tail : head, node);
      ASSERT_EQ(link.points_up ? head : tail, tree->parent(node));
      ASSERT_TRUE(link.flow > 0 || (link.flow == 0 && link.points_up));
      ASSERT_TRUE(reduced_cost(link.arc) == 0);
      left[tail] -= link.flow;
      left[head] += link.flow;
      std::size_t depth = 0;
      for (Node above = node; above != 0; above = tree->parent(above))
        ASSERT_LT(++depth, tree->size());
    }
    ASSERT_EQ(left, std::vector<Int128>(left.size(), 0));
  }

  // With a feasible basis, this proves it optimal.
  bool no_arc_can_enter() const {
    for (std::uint32_t arc = 0; arc < costs.size(); ++arc) {
      if (reduced_cost(arc) < 0) return false;
    }
    return true;
  }

  Network network;
  std::vector<Int128> costs, surplus;
  std::optional<SpanningTree> tree;
};

TEST(SpanningTree, StaysAStronglyFeasibleBasisThroughEveryPivot) {
  std::uint64_t pivots = 0;
  for (std::uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
    RandomNetwork drawn(seed, 2 + seed % 40);
    for (std::uint32_t arc = 0; !drawn.no_arc_can_enter() && !HasFailure();
         arc = (arc + 1) % drawn.costs.size()) {
      if (drawn.reduced_cost(arc) >= 0) continue;
      if (pivots % 7 == 0) drawn.tree->compact();
      if (pivots % 11 == 0) drawn.add_leaf(arc % drawn.tree->size());
      std::vector<Int128> before(drawn.tree->size());
      for (Node node = 0; node < drawn.tree->size(); ++node)
        before[node] = drawn.tree->potential(node);
      drawn.tree->moved().clear();
      const auto [tail, head] = drawn.network.arcs[arc];
      ASSERT_TRUE(drawn.tree->pivot(arc, tail, head, drawn.reduced_cost(arc)));
      drawn.expect_a_basis();
      for (Node node = 0; node < before.size() && drawn.tree->moved().are_few(); ++node) {
        if (drawn.tree->potential(node) == before[node]) continue;
        ASSERT_THAT(drawn.tree->moved().list(), testing::Contains(drawn.tree->anchor(node)));
      }
      ++pivots;
    }
  }
  EXPECT_GT(pivots, 3000U);
}

TEST(SpanningTree, GivesSlotsOnlyToNodesWithChildren) {
  RandomNetwork drawn(3, 300);
  PivotSearch search(drawn.network, drawn.costs, *drawn.tree, 1, {});
  ASSERT_EQ(search.run(0, Limits(), UINT64_MAX), PivotSearch::Outcome::optimal);
  drawn.tree->compact();
  drawn.expect_a_basis();
  std::set<Node> parents;
  for (Node node = 1; node < drawn.tree->size(); ++node) parents.insert(drawn.tree->parent(node));
  EXPECT_EQ(drawn.tree->slots(), parents.size());
  EXPECT_LT(parents.size(), 250U);
}

TEST(SpanningTree, IsUnchangedByACycleThatNothingLimits) {
  SpanningTree tree({0, 0}, {{}, {4, 0, true, false}}, {1});
  EXPECT_EQ(tree.pivot(1, 0, 1, -1), std::nullopt);
  EXPECT_TRUE(tree.link(1).flow == 4 && tree.link(1).arc == 0);
}

TEST(PivotSearch, EndsOnlyWhenNoArcCanEnter) {
  for (std::uint64_t seed = 0; seed < 120 && !HasFailure(); ++seed) {
    RandomNetwork drawn(seed, 2 + seed * 5);
    PivotSearch search(drawn.network, drawn.costs, *drawn.tree, 1,
                       {1 + static_cast<int>(seed % 4), 25, seed % 2 == 0 ? 3 : SIZE_MAX});
    ASSERT_EQ(search.run(seed % 3, Limits(), UINT64_MAX), PivotSearch::Outcome::optimal);
    drawn.expect_a_basis();
    ASSERT_TRUE(drawn.no_arc_can_enter());

    // A new arc is found though no node has moved.
    const auto last = static_cast<Node>(drawn.tree->size() - 1);
    const bool rises = drawn.tree->potential(last) > drawn.tree->potential(0);
    drawn.add_arc(rises ? 0 : last, rises ? last : 0, 0);
    ASSERT_EQ(search.run(0, Limits(), UINT64_MAX), PivotSearch::Outcome::optimal);
    ASSERT_TRUE(drawn.no_arc_can_enter());
  }
}

// Sweeps see the gains in 64 bits at a time.
TEST(PivotSearch, FindsGainsOfEverySize) {
  for (std::uint64_t seed = 0; seed < 90 && !HasFailure(); ++seed) {
    RandomNetwork drawn(seed, 400);
    Random random(seed);
    for (Int128& cost : drawn.costs) cost = (cost << seed) + random.below(3);
    drawn.tree->compute_potentials(
        [&](const SpanningTree::Link& link) { return drawn.costs[link.arc]; });
    PivotSearch search(drawn.network, drawn.costs, *drawn.tree, 1, {});
    ASSERT_EQ(search.run(Int128{3} << seed, Limits(), UINT64_MAX), PivotSearch::Outcome::optimal);
    drawn.expect_a_basis();
    ASSERT_TRUE(drawn.no_arc_can_enter()) << seed;
  }
}

TEST(PivotSearch, StopsAtItsBudgetOrALimitAndGoesOnFromThere) {
  RandomNetwork drawn(1, 2000);
  PivotSearch search(drawn.network, drawn.costs, *drawn.tree, 1, {});
  EXPECT_EQ(search.run(0, Limits(), 100), PivotSearch::Outcome::stopped);
  EXPECT_LT(search.pivots(), 200U);
  EXPECT_EQ(search.run(0, Limits(0), UINT64_MAX), PivotSearch::Outcome::stopped);
  drawn.expect_a_basis();
  EXPECT_FALSE(drawn.no_arc_can_enter());
  EXPECT_EQ(search.run(0, Limits(), UINT64_MAX), PivotSearch::Outcome::optimal);
  EXPECT_TRUE(drawn.no_arc_can_enter());
}

TEST(PivotSearch, ReportsANegativeCycle) {
  RandomNetwork drawn(2, 20);
  drawn.add_arc(3, 4, -5);
  drawn.add_arc(4, 3, 1);
  PivotSearch search(drawn.network, drawn.costs, *drawn.tree, 1, {});
  EXPECT_EQ(search.run(0, Limits(), UINT64_MAX), PivotSearch::Outcome::unbounded);
}

}  // namespace
}  // namespace bdd::test
