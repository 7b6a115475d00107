#include <fmt/format.h>

#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// Each site has a supplier at 1 and the other at 4. Alone, the first supplier is full.
TransportProblem two_by_two() {
  return table_problem({10, 4}, {8, 20}, {{0, 0, 1}, {0, 1, 4}, {1, 0, 4}, {1, 1, 1}});
}

TransportProblem with_every_rule() {
  TransportProblem problem = georgia(300, 40);
  problem.radius = 120;
  problem.unmet_cost = 200;
  Rules& rules = problem.rules;
  for (std::uint32_t j = 0; j < 40; ++j) {
    const double capacity = problem.supply.amounts[j];
    rules.least_loads.push_back(capacity / 4);
    rules.extra.push_back(capacity);
    rules.extra_costs.push_back(j % 5);
    rules.group_limits.push_back({j, "a", capacity / 8});
    rules.pair_limits.push_back({j, j, 1.0 * (j % 2)});
  }
  rules.extra_budget = problem.supply.amounts[0];
  for (int site = 0; site < 300; ++site) rules.groups.emplace_back(site % 3 == 0 ? "a" : "b");
  return problem;
}

TEST(Rules, EachPriceIsWhatOneMoreUnitWouldChange) {
  TransportProblem problem = two_by_two();
  problem.rules.least_loads = {0, 9};
  TransportResult result = solve(problem);
  EXPECT_EQ(result.objective, 5 + 5 * 4 + 4);
  EXPECT_THAT(result.supplier_prices, ElementsAre(0, -3));

  problem.rules = {{}, {5, 5}, {0.5, 0.5}, 1, {}, {}, {}};
  result = solve(problem);
  EXPECT_EQ(result.objective, 9 + 0.5 + 4 + 4);
  EXPECT_THAT(result.added, ElementsAre(1, 0));
  EXPECT_EQ(result.budget_price, 2.5);

  problem.rules = {{}, {}, {}, {}, {"public", "private"}, {{0, "public", 3}}, {}};
  result = solve(problem);
  EXPECT_EQ(result.objective, 3 + 7 * 4 + 4);
  EXPECT_THAT(result.group_prices, ElementsAre(3));
}

TEST(Rules, AnInfeasibleCaseNamesItsCause) {
  const auto cause = [](const Rules& rules, bool serve_max = true) {
    TransportProblem problem = two_by_two();
    problem.supply.ids = {"north", "south"};
    problem.rules = rules;
    SolveOptions options;
    options.serve_max = serve_max;
    const TransportResult result = solve(problem, options);
    EXPECT_EQ(result.status, Status::infeasible);
    EXPECT_THAT(verify(problem, result), IsEmpty());
    EXPECT_THAT(report_html(problem, result), HasSubstr("There is no plan"));
    return fmt::format("{} by {}", result.message, result.shortage.value_or(Shortage()).shortfall);
  };
  EXPECT_THAT(
      cause({{0, 15}, {}, {}, {}, {}, {}, {}}),
      HasSubstr("1 supplier ('south') must take 15, but the demand in reach is only 14 by 1"));
  EXPECT_THAT(cause({{9, 0}, {}, {}, {}, {}, {}, {}}),
              HasSubstr("('north') must take 9, but the capacity is only 8 by 1"));
  EXPECT_THAT(cause({{12, 0}, {5, 5}, {}, 1, {}, {}, {}}),
              HasSubstr("with the whole budget, is only 9 by 3"));
  EXPECT_THAT(cause({{8, 0}, {}, {}, {}, {"a", "b"}, {{0, "a", 1}}, {{1, 0, 2}}}),
              HasSubstr("groups and pairs, is only 3 by 5"));
  EXPECT_THAT(cause({{}, {}, {}, {}, {}, {}, {{0, 1, 0}}}, false), HasSubstr("the shortfall is 2"));
}

TEST(Rules, MalformedOnesAreRefused) {
  const auto error = [](const Rules& rules) {
    TransportProblem problem = two_by_two();
    problem.rules = rules;
    return error_of([&] { solve(problem); });
  };
  EXPECT_THAT(error({{1}, {}, {}, {}, {}, {}, {}}), HasSubstr("2 suppliers have 1 values"));
  EXPECT_THAT(error({{}, {1, -1}, {}, {}, {}, {}, {}}), HasSubstr("extra capacity -1 is negative"));
  EXPECT_THAT(error({{}, {}, {}, 5, {}, {}, {}}), HasSubstr("needs that capacity"));
  EXPECT_THAT(error({{}, {}, {}, {}, {"a", "b"}, {{0, "c", 1}}, {}}),
              HasSubstr("no demand site has"));
  EXPECT_THAT(error({{}, {}, {}, {}, {}, {}, {{0, 2, 1}}}), HasSubstr("does not exist"));
  EXPECT_THAT(error({{}, {}, {}, {}, {}, {}, {{0, 1, 1}, {0, 1, 2}}}), HasSubstr("is repeated"));
}

TEST(Rules, VerifyCatchesEachBrokenOne) {
  const TransportProblem problem = with_every_rule();
  const TransportResult result = solve(problem);
  ASSERT_THAT(verify(problem, result), IsEmpty());
  const auto faults = [&](const auto& change) {
    TransportProblem changed = problem;
    TransportResult claimed = result;
    change(changed.rules, claimed);
    return verify(changed, claimed);
  };
  const Flow& flow = result.flows.back();
  EXPECT_THAT(faults([](Rules& r, auto&) { r.least_loads[3] *= 100; }),
              Contains(HasSubstr("under its least load")));
  EXPECT_THAT(faults([](Rules& r, auto&) { r.extra.assign(40, 0); }),
              Contains(HasSubstr("but may add 0")));
  EXPECT_THAT(faults([](Rules& r, auto&) { r.extra_budget = 1; }),
              Contains(HasSubstr("over the budget")));
  EXPECT_THAT(faults([](Rules& r, auto&) { r.groups.assign(300, "a"); }),
              Contains(HasSubstr("of the group 'a'")));
  EXPECT_THAT(faults([&](Rules& r, auto&) {
                r.pair_limits.push_back({flow.demand, flow.supplier, 0});
              }),
              Contains(HasSubstr("over its limit of 0")));
  EXPECT_THAT(faults([](Rules& r, auto&) { r.extra_budget = 1e9; }),
              Contains(HasSubstr("not proved optimal")));
  EXPECT_THAT(faults([](auto&, TransportResult& r) { r.added.assign(40, 0); }),
              Contains(HasSubstr("over its capacity")));
  EXPECT_THAT(faults([](auto&, TransportResult& r) { r.group_prices[0] = -1; }),
              Contains(HasSubstr("has the price -1")));
  const auto call_infeasible = [](auto&, TransportResult& r) {
    r = {};
    r.status = Status::infeasible;
    r.unmet_cost = 200;
    r.shortage = {1, {}, {0}};
  };
  EXPECT_THAT(faults(call_infeasible), Contains(HasSubstr("there is a plan")));
}

TEST(Rules, LimitsAndGapsLeaveASoundResult) {
  const TransportProblem problem = with_every_rule();
  const double optimum = solve(problem).objective.value();
  const auto stop_by = [&](const auto& set, Status status) {
    SolveOptions options;
    set(options);
    const TransportResult result = solve(problem, options);
    EXPECT_EQ(result.status, status);
    EXPECT_THAT(verify(problem, result), IsEmpty());
    EXPECT_LE(result.bound.value(), optimum * (1 + 1e-12));
    EXPECT_GE(result.objective.value_or(optimum), optimum * (1 - 1e-12));
  };
  stop_by([](SolveOptions& o) { o.time_limit = 0; }, Status::time_limit);
  stop_by([](SolveOptions& o) { o.round_limit = 1; }, Status::round_limit);
  stop_by([](SolveOptions& o) { o.gap = 0.2; }, Status::gap_reached);
  std::atomic<bool> interrupt{false};
  stop_by(
      [&](SolveOptions& o) {
        o.interrupt = &interrupt;
        o.on_progress = [&](const Progress& at) { interrupt = at.finishing; };
      },
      Status::interrupted);
}

TEST(Rules, ThreadsChangeNothingAndAWarmStartSavesPivots) {
  const TransportProblem problem = with_every_rule();
  SolveOptions options;
  options.threads = 1;
  const TransportResult cold = solve(problem, options);
  options.threads = 3;
  EXPECT_TRUE(solve(problem, options).supplier_prices == cold.supplier_prices);
  const Scratch scratch;
  write_result(problem, cold, scratch.path("cold"));
  const WarmStart start = read_warm_start(problem, scratch.path("cold"));
  options.warm_start = &start;
  const TransportResult warm = solve(problem, options);
  EXPECT_EQ(warm.start, "warm");
  EXPECT_LT(4 * warm.pivots, cold.pivots);
}

}  // namespace
}  // namespace bdd::test
