#include "tests/support/batches.hpp"

#include "src/base/random.hpp"
#include "tests/support/files.hpp"
#include "tests/support/problems.hpp"

namespace bdd::test {

void expect_cold_answers_of_scenarios(std::uint64_t seed, std::uint64_t most_sites,
                                      const SolveOptions& options) {
  using Kind = Scenario::Change::Kind;
  SCOPED_TRACE(seed);
  Random random(seed);
  const TransportProblem base = draw_problem(seed, most_sites).problem;
  if (base.demand.size() == 0 || base.supply.size() == 0) return;
  const auto site = static_cast<std::uint32_t>(random.below(base.demand.size())),
             supplier = static_cast<std::uint32_t>(random.below(base.supply.size()));
  const double radius = random.between(0.3, 2) * base.radius.value_or(20);
  const std::vector<Scenario> scenarios{
      {"same", {}},
      {"closed", {{Kind::capacity, 0, supplier}}},
      {"gone", {{Kind::demand, 0, site}}},
      {"grown", {{Kind::demand_scale, 2}, {Kind::demand, 3, site}}},
      {"halved", {{Kind::capacity_scale, 0.5}}},
      {"reach", {{Kind::radius, radius}}},
      {"cheap", {{Kind::unmet_cost, 2}}}};
  std::vector<TransportProblem> changed(scenarios.size(), base);
  changed[1].supply.amounts[supplier] = 0;
  changed[2].demand.amounts[site] = 0;
  for (double& amount : changed[3].demand.amounts) amount *= 2;
  changed[3].demand.amounts[site] = 3;
  for (double& amount : changed[4].supply.amounts) amount /= 2;
  changed[5].radius = radius;
  changed[6].unmet_cost = 2;

  std::size_t seen = 0;
  solve_batch(base, scenarios, options, [&](const BatchOutcome& outcome) {
    const TransportResult& got = std::get<1>(outcome.end).result;
    SolveOptions on_cpu;
    on_cpu.device = "cpu";
    on_cpu.threads = 1;
    on_cpu.serve_max = options.serve_max && outcome.name != "cheap";
    const TransportResult cold = solve(changed[outcome.index], on_cpu);
    EXPECT_EQ(got.status, cold.status) << outcome.name;
    EXPECT_NEAR(got.objective.value_or(0), cold.objective.value_or(0),
                1e-9 * cold.objective.value_or(0))
        << outcome.name;
    EXPECT_THAT(verify(changed[outcome.index], got, 1), testing::IsEmpty()) << outcome.name;
    ++seen;
  });
  EXPECT_EQ(seen, scenarios.size());
}

}  // namespace bdd::test
