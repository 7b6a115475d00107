#include <cmath>
#include <functional>

#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

using Spoil = std::function<void(TransportResult&)>;

void expect_fault(const TransportProblem& problem, const SolveOptions& options, const Spoil& spoil,
                  const std::string& words) {
  TransportResult result = solve(problem, options);
  ASSERT_THAT(verify(problem, result), IsEmpty());
  spoil(result);
  EXPECT_THAT(verify(problem, result), Contains(HasSubstr(words)));
}

TEST(Verify, RejectsEachKindOfFalseClaim) {
  const std::vector<std::pair<Spoil, std::string>> spoils{
      {[](auto& r) { r.flows[0].amount += 1e-3; }, "'ash' needs 10"},
      {[](auto& r) { r.flows[0].amount = NAN; }, "is nan"},
      {[](auto& r) { r.flows[0].cost = 0.5; }, "the arc costs 1"},
      {[](auto& r) { r.flows[0].supplier = 9; }, "does not have"},
      {[](auto& r) { r.flows[1].amount += 5, r.flows[2].amount -= 5; }, "over its capacity"},
      {[](auto& r) { r.flows[1].amount -= 5, r.flows[2].amount += 5, r.objective = 125; },
       "not proved optimal"},
      {[](auto& r) { r.flows[0].amount -= 1, r.unmet_by_site[0] = 1; }, "at most 0 may be"},
      {[](auto& r) { r.supplier_prices[0] = -1; }, "has the price -1"},
      {[](auto& r) { r.supplier_prices[1] = 1e-4; }, "has capacity left"},
      {[](auto& r) {
         r.supplier_prices = {1e18, 1e18};
       },
       "not proved optimal"},
      {[](auto& r) { r.demand_prices[2] += 1e-4; }, "its cheapest way"},
      {[](auto& r) { r.objective = 119; }, "the objective is given as 119"},
      {[](auto& r) { r.objective.reset(); }, "the objective is missing"},
      {[](auto& r) { r.bound = 121; }, "the bound is given as 121"},
      {[](auto& r) { r.gap = 0.5; }, "the gap is given as 0.5"},
      {[](auto& r) { r.supplier_prices.pop_back(); }, "does not have the problem's sites"},
      {[](auto& r) { r.status = Status::infeasible; }, "no short group"},
  };
  for (const auto& [spoil, words] : spoils) expect_fault(towns(), {}, spoil, words);
}

TEST(Verify, RejectsAnyOneSpoiledFlowOrPrice) {
  const TransportProblem problem = georgia(80, 60);
  const TransportResult sound = solve(problem);
  const auto expect_each = [&](std::size_t count, const auto& spoil) {
    for (std::size_t k = 0; k < count; ++k) {
      TransportResult result = sound;
      spoil(result, k);
      EXPECT_THAT(verify(problem, result, 1), Not(IsEmpty())) << k;
    }
  };
  expect_each(sound.flows.size(), [](auto& r, auto k) { r.flows[k].amount += 0.01; });
  expect_each(problem.demand.size(), [](auto& r, auto k) { r.demand_prices[k] += 1e-4; });
  expect_each(problem.supply.size(), [](auto& r, auto k) { r.supplier_prices[k] += 1e-4; });
}

TEST(Verify, RejectsAFlowBeyondTheRadius) {
  TransportProblem problem = towns();
  const TransportResult result = solve(problem);
  problem.radius = 2.5;
  EXPECT_THAT(verify(problem, result), Contains(HasSubstr("is not on an arc")));
}

TEST(Verify, RejectsAStoppedRunThatClaimsMore) {
  SolveOptions options;
  options.round_limit = 1;
  const TransportProblem problem = georgia(300, 300);
  expect_fault(
      problem, options, [](auto& r) { r.status = Status::optimal; }, "not proved optimal");
  expect_fault(
      problem, options, [](auto& r) { r.status = Status::gap_reached, r.target_gap = 1e-4; },
      "is not reached");
}

TEST(Verify, RejectsAFalseShortage) {
  const auto problem = table_problem({5, 1}, {4, 9}, {{0, 0, 1}, {1, 1, 1}});
  expect_fault(
      problem, {}, [](auto& r) { r.shortage->shortfall = 2; }, "shortfall is given as 2");
  expect_fault(
      problem, {}, [](auto& r) { r.shortage->groups[0].demand_sites = {1}; }, "can be served");
  SolveOptions options;
  options.serve_max = true;
  expect_fault(
      problem, options, [](auto& r) { r.flows[1].amount = 0, r.unmet_by_site[1] = 1; },
      "leaves 2 unmet, where at most 1 may be");
}

TEST(RoundedDemand, VerifiesThoughItsPlanCostsLessThanTheBound) {
  // It is short by 1e-13 of itself, and its last millionth is half of the cost.
  const TransportProblem problem =
      table_problem({1000.0000010001}, {1000, 1e-6}, {{0, 0, 1}, {0, 1, 1e9}});
  TransportResult result = solve(problem);
  ASSERT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value(), 2000, 2);
  EXPECT_THAT(verify(problem, result), testing::IsEmpty());
  result.bound = 2100;
  EXPECT_THAT(verify(problem, result), testing::Not(testing::IsEmpty()));
}

TEST(TinyObjectives, AreProvedThoughTheirTermsUnderflow) {
  for (const double amount : {1.0, 1e-150}) {
    for (int exponent = -1074; exponent < -1030; ++exponent) {
      const double cost = std::ldexp(3 / amount, exponent);
      SCOPED_TRACE(testing::Message() << amount << " at " << cost);
      TransportProblem problem =
          table_problem({5.51 * amount, 7.3 * amount, 2.45 * amount}, {6.17 * amount, 4.4 * amount},
                        {{0, 0, cost}, {1, 0, 2 * cost}, {1, 1, cost}});
      problem.unmet_cost = 3 * cost;
      const TransportResult result = solve(problem);
      ASSERT_EQ(result.status, Status::optimal);
      const double optimum = 25.3 * std::ldexp(3, exponent);
      EXPECT_NEAR(result.objective.value(), optimum, 1e-9 * optimum + 0x1p-1071);
      EXPECT_THAT(verify(problem, result), IsEmpty());
    }
  }
}

}  // namespace
}  // namespace bdd::test
