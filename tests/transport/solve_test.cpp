#include <cmath>
#include <future>

#include "kernels/cpu/simd.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

TransportResult solve_and_verify(const TransportProblem& problem,
                                 const SolveOptions& options = {}) {
  TransportResult result = solve(problem, options);
  EXPECT_THAT(verify(problem, result), IsEmpty());
  return result;
}

void expect_same(const TransportResult& a, const TransportResult& b) {
  EXPECT_EQ(std::tie(a.objective, a.steps, a.pivots), std::tie(b.objective, b.steps, b.pivots));
  EXPECT_TRUE(a.supplier_prices == b.supplier_prices);
  EXPECT_TRUE(std::equal(a.flows.begin(), a.flows.end(), b.flows.begin(), b.flows.end(),
                         [](const Flow& x, const Flow& y) {
                           return x.demand == y.demand && x.supplier == y.supplier &&
                                  x.amount == y.amount;
                         }));
}

TEST(Solve, GivesFlowsAndPrices) {
  const TransportResult result = solve_and_verify(towns());
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_DOUBLE_EQ(result.objective.value(), 120);
  EXPECT_THAT(result.supplier_prices, ElementsAre(1, 0));
  EXPECT_THAT(result.demand_prices, ElementsAre(2, 3, 65.0 / 30));
}

TEST(Solve, APriceIsWhatOneMoreUnitSavesEvenWithTies) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Drawn drawn = draw_problem(seed, 6);
    if (drawn.amount_scale != 1 || !drawn.problem.unmet_cost) continue;
    const TransportResult result = solve(drawn.problem);
    for (std::size_t j = 0; j < drawn.problem.supply.size(); ++j) {
      Drawn larger = drawn;
      larger.problem.supply.amounts[j] += 1;
      EXPECT_NEAR(result.objective.value() - lemon_answer(larger, false).objective.value(),
                  result.supplier_prices[j], 1e-12 * result.objective.value() + 1e-11)
          << "seed " << seed;
    }
  }
}

TEST(Solve, IsTheSameOnAnyThreadsAndInstructions) {
  TransportProblem problem = georgia(3000, 2500);
  for (int stored = 0; stored < 2; ++stored) {
    SolveOptions options;
    options.threads = 1;
    const TransportResult first = solve(problem, options);
    for (const char* simd : {"avx512", "avx2", "portable"}) {
      if (cpu::find_simd_kernels(simd) == nullptr) continue;
      options.simd = simd;
      options.threads = *options.threads + 1;
      options.track_plans = !options.track_plans;
      expect_same(first, solve(problem, options));
    }
    problem.costs = list_arcs(problem);
  }
}

TEST(Solve, TwoAtOnceDoNotDisturbEachOther) {
  const TransportProblem problem = georgia(2500, 2000);
  auto other = std::async(std::launch::async, [&] { return solve(problem); });
  const TransportResult mine = solve(problem);
  expect_same(mine, other.get());
}

TEST(Solve, EmptyProblemsAreOptimal) {
  for (const TransportProblem& problem : {table_problem({}, {}, {}), table_problem({}, {3}, {}),
                                          table_problem({0, 0}, {0}, {{1, 0, 2}})}) {
    const TransportResult result = solve_and_verify(problem);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.objective, 0);
  }
}

TEST(Solve, WithNoSuppliersAllDemandIsUnmet) {
  TransportProblem problem;
  problem.geometry = Geometry::planar;
  problem.demand = {{4}, {}, {{0, 0}}, {}};
  EXPECT_EQ(solve_and_verify(problem).status, Status::infeasible);
  problem.unmet_cost = 5;
  EXPECT_EQ(solve_and_verify(problem).objective, 20);
}

TEST(Solve, HugeCostsForForbiddenPairsLeaveThePlanRight) {
  for (const double huge : {1e15, 1e32, 1e100}) {
    const auto problem = table_problem({1, 1, 1}, {1, 1, 1},
                                       {{0, 0, 0.1},
                                        {0, 1, 0.2},
                                        {0, 2, huge},
                                        {1, 0, 0.1},
                                        {1, 1, 0.4},
                                        {1, 2, huge},
                                        {2, 0, huge},
                                        {2, 1, huge},
                                        {2, 2, 0.3}});
    EXPECT_DOUBLE_EQ(solve_and_verify(problem).objective.value(), 0.6);
    const auto forced = table_problem({2}, {1, 1}, {{0, 0, 1}, {0, 1, huge}});
    EXPECT_DOUBLE_EQ(solve_and_verify(forced).objective.value(), huge + 1);
  }
}

TEST(Solve, AHugeCapacityHidesNothing) {
  const auto problem = table_problem({1e-3, 5}, {1e20, 2}, {{0, 0, 1}, {1, 1, 1}});
  EXPECT_EQ(solve_and_verify(problem).shortage.value().shortfall, 3);
}

TEST(Solve, AmountsMayLieFarApart) {
  const auto problem = table_problem({1e12, 1e-9, 1e-200}, {1e-9, 2e12},
                                     {{0, 1, 1}, {1, 0, 3}, {1, 1, 5}, {2, 1, 1}});
  const TransportResult result = solve_and_verify(problem);
  EXPECT_NEAR(result.objective.value(), 1e12, 1);
  EXPECT_NEAR(result.flows.at(1).amount, 1e-9, 1e-26 * 1e12);  // The unit of flow.
}

TEST(Solve, DecimalsAddUpAsWritten) {
  const auto result = solve_and_verify(table_problem({0.1, 0.2}, {0.3}, {{0, 0, 1}, {1, 0, 1}}));
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_EQ(result.flows.at(0).amount, 0.1);
  EXPECT_EQ(result.flows.at(1).amount, 0.2);
}

TEST(Solve, RoundingIsForgivenButAWholeUnitIsNot) {
  const std::vector<Arc> arcs{{0, 0, 1}, {1, 0, 1}, {2, 0, 1}};
  const double third = 0.33333333333334;
  EXPECT_EQ(solve_and_verify(table_problem({third, third, third}, {1}, arcs)).status,
            Status::optimal);
  EXPECT_EQ(solve_and_verify(table_problem({1e13, 1e13, 1}, {2e13}, arcs)).status,
            Status::infeasible);
}

TEST(Shortage, NamesTheWorstGroupAndTheCures) {
  auto problem =
      table_problem({5, 6, 7, 1}, {4, 100, 6}, {{0, 0, 1}, {1, 0, 1}, {2, 2, 1}, {3, 1, 1}});
  problem.demand.ids = {"ash", "birch", "cedar", "dogwood"};
  const TransportResult result = solve_and_verify(problem);
  ASSERT_EQ(result.status, Status::infeasible);
  EXPECT_FALSE(result.objective || result.bound || result.gap);
  EXPECT_EQ(result.shortage.value().groups.size(), 2U);
  EXPECT_THAT(result.message,
              AllOf(HasSubstr("shortfall is 8 (total demand 19, total capacity 110)"),
                    HasSubstr("(ash, birch) with a demand of 11, and a capacity of 4"),
                    HasSubstr("--unmet-cost"), HasSubstr("--serve-max")));
}

TEST(Shortage, ServingTheMostFollowsALongChain) {
  // The last site is served only if every other moves to its more expensive supplier.
  constexpr std::uint32_t kLength = 400;
  std::vector<Arc> arcs{{kLength, 0, 0}};
  for (std::uint32_t site = 0; site < kLength; ++site) {
    arcs.insert(arcs.end(), {{site, site, 0}, {site, site + 1, 1}});
  }
  TransportProblem problem =
      table_problem(std::vector<double>(kLength + 2, 1), std::vector<double>(kLength + 1, 1), arcs);
  problem.unmet_cost = 50;
  EXPECT_EQ(solve_and_verify(problem).objective, 100);
  SolveOptions options;
  options.serve_max = true;
  const TransportResult result = solve_and_verify(problem, options);
  EXPECT_EQ(result.unmet, 1);
  EXPECT_EQ(result.objective, kLength);
}

TEST(Shortage, ServingTheMostIsProvedBesideFarDearerArcs) {
  std::vector<Arc> arcs{{0, 0, 1e-6}, {0, 1, 3e-6}};
  for (std::uint32_t j = 0; j < 6; ++j) arcs.push_back({1, 2 + j, std::pow(1000.0, j) * 1e-6});
  SolveOptions options;
  options.serve_max = true;
  const auto problem = table_problem({1000, 1}, {300, 400, 1, 1, 1, 1, 1, 1}, arcs);
  EXPECT_DOUBLE_EQ(solve_and_verify(problem, options).objective.value(), 1501e-6);
}

class Stopping : public testing::TestWithParam<int> {
 protected:
  Stopping() : problem_(georgia(1500, 1200, GetParam() == 0 ? 1.1 : 0.9)) {
    if (GetParam() == 1) options_.unmet_cost = 60;
    options_.serve_max = GetParam() == 2;
    optimum_ = solve(problem_, options_).objective.value();
  }

  TransportResult expect_stop(Status status) const {
    TransportResult result = solve_and_verify(problem_, options_);
    EXPECT_EQ(result.status, status);
    EXPECT_FALSE(result.history.empty());
    for (const Progress& at : result.history) {
      EXPECT_LE(at.bound.value(), optimum_ * (1 + 1e-12));
      EXPECT_GE(at.objective.value_or(optimum_), optimum_ * (1 - 1e-12));
    }
    return result;
  }

  TransportProblem problem_;
  SolveOptions options_;
  double optimum_;
};

TEST_P(Stopping, AtARoundLimit) {
  for (const std::uint64_t rounds : {0, 1, 7}) {
    options_.round_limit = rounds;
    const TransportResult result = expect_stop(Status::round_limit);
    EXPECT_EQ(result.rounds, rounds);
    EXPECT_TRUE(result.objective);
  }
}

TEST_P(Stopping, AtATimeLimit) {
  options_.time_limit = 0;
  expect_stop(Status::time_limit);
}

TEST_P(Stopping, AtAnInterruptInTheRoundsOrTheFinish) {
  for (const bool in_finish : {false, true}) {
    std::atomic<bool> interrupt{false};
    options_.interrupt = &interrupt;
    options_.finish_after = 5;
    options_.on_progress = [&](const Progress& at) {
      interrupt = in_finish ? at.finishing : at.round > 0;
    };
    const TransportResult result = expect_stop(Status::interrupted);
    EXPECT_EQ(result.pivots > 0, in_finish);
  }
}

TEST_P(Stopping, AtAGap) {
  options_.gap = 0.2;
  EXPECT_LE(expect_stop(Status::gap_reached).gap.value(), 0.2);
}

TEST_P(Stopping, AtThePapersGap) {
  options_.gap = 0.1;
  options_.reference_objective = optimum_;
  const TransportResult result = expect_stop(Status::gap_reached);
  EXPECT_GE(result.bound.value(), 0.9 * optimum_);
  EXPECT_LE(result.reference_gap.value(), 0.1);
}

INSTANTIATE_TEST_SUITE_P(ShortageModes, Stopping, testing::Values(0, 1, 2));

TEST(Options, AreCheckedWhenSetDirectlyOrByName) {
  SolveOptions options;
  options.threads = 0;
  EXPECT_THAT(error_of([&] { solve(towns(), options); }), HasSubstr("--threads is '0'"));
  options = {};
  options.unmet_cost = 1;
  options.serve_max = true;
  EXPECT_THAT(error_of([&] { solve(towns(), options); }), HasSubstr("exclude each other"));
  for (const Option& option : solve_options(options)) {
    if (option.value_name.empty()) continue;
    EXPECT_THAT(error_of([&] { option.set("nan"); }), HasSubstr("--" + option.name));
  }
}

}  // namespace
}  // namespace bdd::test
