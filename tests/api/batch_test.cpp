#include "tests/support/batches.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

TEST(Batch, ScenariosEndAsTheirColdSolves) {
  SolveOptions options;
  options.threads = 2;
  for (std::uint64_t seed = 0; seed < draws(300) && !HasFailure(); ++seed) {
    options.serve_max = seed % 3 == 0;
    expect_cold_answers_of_scenarios(seed, seed % 30 == 0 ? 400 : 25, options);
  }
}

TEST(Batch, ScenariosOfATallProblemEndAsTheirColdSolves) {
  using Kind = Scenario::Change::Kind;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    TransportProblem base = georgia(1500, 40);
    base.radius = 60 + 30 * static_cast<double>(seed);
    if (seed % 3 == 0) base.unmet_cost = 150;
    if (seed % 2 == 0) base.costs = list_arcs(base);
    SolveOptions options;
    options.serve_max = seed % 3 == 1;
    std::vector<Scenario> scenarios = close_each(base);
    for (std::uint32_t j = 0; j < 5; ++j) {
      scenarios.push_back({"more", {{Kind::capacity, 1.2 * base.supply.amounts[j], j}}});
      scenarios.push_back({"new", {{Kind::demand, 5 * base.demand.amounts[j], j}}});
    }
    solve_batch(base, scenarios, options, [&](const BatchOutcome& outcome) {
      const auto& [changed, got] = std::get<1>(outcome.end);
      const TransportResult cold = solve(changed, options);
      EXPECT_EQ(got.status, cold.status) << seed << " " << outcome.index;
      EXPECT_NEAR(got.objective.value_or(0), cold.objective.value_or(0),
                  1e-9 * cold.objective.value_or(0));
      EXPECT_THAT(verify(changed, got, 1), testing::IsEmpty());
    });
  }
}

TEST(Batch, InstancesOfBothKindsEndAsTheirOwnSolvesAndABadOneStopsNothing) {
  std::vector<BatchItem> items{BatchItem::from_file("absent.bin")};
  for (std::uint64_t seed = 1; seed < 60; ++seed) {
    const auto load = [seed] {
      return seed % 2 == 0 ? Problem(draw_program(seed)) : Problem(draw_problem(seed, 20).problem);
    };
    items.push_back({std::to_string(seed), load, seed % 7 == 0});
  }
  SolveOptions options;
  options.threads = 3;
  std::vector<std::pair<Status, std::optional<double>>> ends(items.size(), {Status::stalled, {}});
  solve_batch(items, options, [&](const BatchOutcome& outcome) {
    EXPECT_EQ(outcome.name, items[outcome.index].name);
    if (outcome.index == 0) {
      EXPECT_THAT(std::get<0>(outcome.end).message, HasSubstr("absent.bin: cannot read"));
      return;
    }
    const Summary& got = outcome.index % 2 == 0
                             ? static_cast<const Summary&>(std::get<2>(outcome.end).result)
                             : std::get<1>(outcome.end).result;
    ends[outcome.index] = {got.status, got.objective};
  });
  for (std::size_t index = 1; index < items.size(); ++index) {
    const Summary alone = std::visit([](const auto& problem) -> Summary { return solve(problem); },
                                     items[index].load());
    EXPECT_EQ(ends[index], std::pair(alone.status, alone.objective)) << index;
  }
}

TEST(Batch, EndsAtAnInterruptOrAtWhatItsCallbackThrows) {
  const std::vector<Scenario> scenarios(50, {"same", {}});
  std::atomic<bool> interrupt{false};
  SolveOptions options;
  options.threads = 2;
  int calls = 0;
  EXPECT_THROW(solve_batch(towns(), scenarios, options,
                           [&](const BatchOutcome&) {
                             ++calls;
                             throw std::logic_error("full");
                           }),
               std::logic_error);
  EXPECT_EQ(calls, 1);
  options.interrupt = &interrupt;
  solve_batch(towns(), scenarios, options, [&](const BatchOutcome&) { interrupt = ++calls > 0; });
  EXPECT_LE(calls, 3);
}

TEST(ScenarioTable, GathersEachScenariosRowsAndNamesWhatIsWrong) {
  const Scratch scratch;
  TransportProblem problem = towns();
  problem.supply.ids = {"007", "east"};
  const auto read = [&](const std::string& rows) {
    return read_scenarios(problem, scratch.write("s.csv", "scenario,change,id,value\n" + rows));
  };
  const std::vector<Scenario> both = read("b,Demand_Scale,,1.1\na,radius,,20\nb,capacity,east,0\n");
  ASSERT_EQ(both.size(), 2U);
  EXPECT_EQ(both[0].name, "b");
  using Kind = Scenario::Change::Kind;
  EXPECT_THAT(both[0].changes, ElementsAre(testing::FieldsAre(Kind::demand_scale, 1.1, 0),
                                           testing::FieldsAre(Kind::capacity, 0, 1)));
  for (const auto& [rows, words] :
       {std::pair{"a,close,east,0\n", "'close' is none of capacity"},
        {"a,capacity,7,0\n", "there is no supplier '7'"},
        {"a,demand,,5\n", "'demand' needs an id"},
        {"a,radius,east,5\n", "takes no id"},
        {"a,radius,,-5\n", "is negative"},
        {",radius,,5\n", "missing"},
        {"a,radius,,5\na,radius,,6\n", "s.csv:3: the scenario has this change already"},
        {"", "no scenarios"}}) {
    EXPECT_THAT(error_of([&, text = rows] { read(text); }), HasSubstr(words));
  }
}

}  // namespace
}  // namespace bdd::test
