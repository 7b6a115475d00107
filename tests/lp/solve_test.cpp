// General LPs against brute force and published optima, and the faults known from other solvers.
#include <algorithm>
#include <fstream>
#include <sstream>

#include "tests/support/draws.hpp"
#include "tests/support/problems.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

auto near(double value) { return DoubleNear(value, 1e-4); }

SolveOptions in_blocks(const std::string& partition) {
  SolveOptions options;
  options.partition = partition;
  options.round_limit = 500'000;
  return options;
}

// The lines `name,optimum` of a shared table.
std::vector<std::pair<std::string, double>> optima_in(const std::string& table) {
  std::vector<std::pair<std::string, double>> optima;
  std::ifstream lines(shared_path(table));
  std::string line;
  for (std::getline(lines, line); std::getline(lines, line);) {
    optima.emplace_back(line.substr(0, line.find(',')), std::stod(line.substr(line.find(',') + 1)));
  }
  return optima;
}

TEST(General, AgreesWithBruteForceOnEveryStatus) {
  std::map<Status, int> seen;
  for (std::uint64_t seed = 0; seed < draws(2500) && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    SolveOptions options = in_blocks(seed % 2 == 0 ? "auto" : "singletons");
    options.no_finish = true;
    const LinearProgram program = draw_program(seed);
    expect_enumerated_answer(program, options);
    expect_enumerated_answer(program, {});
    if (seed < 200) ++seen[enumerate_vertices(program).status];
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded})
    EXPECT_GT(seen[status], 10);
}

TEST(General, MaximisesWithAConstantAndGivesDualsInItsOwnSense) {
  const LinearProgram program =
      program_from("max 3 x + 5 y + 7\nst\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nend");
  const LpResult result = expect_optimum(program, 43);
  EXPECT_THAT(result.values, ElementsAre(near(2), near(6)));
  EXPECT_THAT(result.duals, ElementsAre(near(0), near(1.5), near(1)));
  EXPECT_THAT(result.activities, ElementsAre(near(2), near(12), near(18)));
  EXPECT_NEAR(result.history.back().bound.value(), 43, 1e-3);
}

TEST(General, SolvesSeparableQuadratics) {
  const LinearProgram program = program_from(
      "min - 2 z + [ 2 x ^ 2 + 6 y * y + z ^ 2 ] / 2\nst\n x + y = 4\nbounds\n x free\nend");
  for (const char* partition : {"none", "singletons"}) {
    EXPECT_THAT(expect_optimum(program, 10, in_blocks(partition)).values,
                ElementsAre(near(2), near(3), near(1)));
  }
  EXPECT_THAT(error_of([] { program_from("max [ x ^ 2 ] / 2\nend"); }), HasSubstr("non-convex"));
}

TEST(General, IsNotMisledByHugeNumbers) {
  const char* rows =
      "min x + 2 y\nst\n a: x + 3 y >= 1\n b: 2 x - y + 3 z <= 1e15\n c: x - y - 2 z = 0\nbounds\n "
      "-1e18 <= z <= 1e25\nend";
  EXPECT_GE(expect_optimum(program_from(rows), 2.0 / 3).activities[0], 1 - 1e-4);
  expect_optimum(program_from("min x + 2 y\nst\n 2 x + 3 y >= 2e13\n x - 2 y >= 0\nend"), 1e13);
}

TEST(General, GivesTheSameOptimumInAnyUnitOfCost) {
  for (const double unit : {1e-30, 1e-8, 1.0, 1e12}) {
    LinearProgram program = program_from("min 3 x + 5 y\nst\n x + 2 y >= 10\n x + y <= 8\nend");
    for (double& cost : program.cost) cost *= unit;
    const LpResult result = solve(program, in_blocks("auto"));
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_NEAR(result.objective.value() / unit, 25, 1e-4);

    LpResult off = result;
    off.values = {6, 2};
    off.activities = {10, 8};
    off.objective = 28 * unit;
    EXPECT_THAT(verify(program, off), testing::Contains(HasSubstr("the gap is 0.1")));
  }
}

TEST(General, KeepsInfeasibleAndUnboundedApart) {
  const std::string both = "min - z\nst\n a: x + 2 y <= 1\n b: x + 2 y >= 2\n c: z - 2 w <= 0\nend";
  EXPECT_THAT(solve(program_from(both)).message, HasSubstr("cannot all hold"));
  const LpResult crossed = solve(program_from("min x\nbounds\n 2 <= x <= 1\nend"));
  EXPECT_EQ(crossed.status, Status::infeasible);
  EXPECT_THAT(crossed.message, HasSubstr("'x' must be at least 2 and at most 1"));
}

TEST(General, VerifyRejectsEachSpoiledClaim) {
  const LinearProgram program = generate(KnapsackRecipe{});
  const LpResult sound = solve(program);
  const auto spoiled = [&](const auto& change) {
    LpResult result = sound;
    change(result);
    return verify(program, result);
  };
  EXPECT_THAT(spoiled([](LpResult&) {}), IsEmpty());
  EXPECT_THAT(spoiled([](LpResult& r) { r.values[3] = std::abs(r.values[3] - 0.6); }),
              Not(IsEmpty()));
  EXPECT_THAT(spoiled([](LpResult& r) { r.duals[5] += 0.1; }), Not(IsEmpty()));
  EXPECT_THAT(spoiled([](LpResult& r) { *r.objective += 1; }), Not(IsEmpty()));
  for (const Status status : {Status::infeasible, Status::unbounded}) {
    EXPECT_THAT(spoiled([&](LpResult& r) {
                  r.status = status;
                  r.objective = r.bound = r.gap = std::nullopt;
                  r.ray.assign(status == Status::infeasible ? 100 : 200,
                               status == Status::infeasible ? -1 : 1);
                }),
                testing::Contains(HasSubstr("the ray does not prove")));
  }
  SolveOptions early;
  early.round_limit = 2;
  LpResult stopped = solve(program, early);
  EXPECT_EQ(stopped.status, Status::round_limit);
  EXPECT_THAT(verify(program, stopped), IsEmpty());
  stopped.status = Status::optimal;
  EXPECT_THAT(verify(program, stopped), Not(IsEmpty()));
}

TEST(General, IsTheSameOnAnyThreadsAndInstructions) {
  const LinearProgram program = generate(KnapsackRecipe{1, 3000, 1000, 50, 0.8, 1e-4});
  for (const char* partition : {"none", "community"}) {
    SolveOptions options = in_blocks(partition);
    options.device = "cpu";
    options.round_limit = 100;
    options.threads = 3;
    const LpResult first = solve(program, options);
    options.threads = 1;
    options.simd = "portable";
    EXPECT_TRUE(solve(program, options).duals == first.duals) << partition;
  }
}

TEST(Structure, RecoversPlantedCommunitiesAndClosesTheGap) {
  for (const KnapsackRecipe& recipe :
       {KnapsackRecipe{1, 100, 50, 2}, {2, 200, 100, 10}, {3, 400, 200, 20}}) {
    const LinearProgram program = generate(recipe);
    const LpResult result = solve(program, in_blocks("community"));
    for (std::size_t j = 0; j < recipe.items; ++j)
      ASSERT_EQ(result.block_of_variable[j], j * recipe.communities / recipe.items);
    EXPECT_LE(result.gap.value(), 1e-6);
    expect_optimum(program, result.objective.value());
  }
}

TEST(Structure, SurvivesADenseRowAndKeepsGroupsTogether) {
  LinearProgram program = generate(KnapsackRecipe{1, 30'000, 6000, 1500, 0.8, 0});
  SparseMatrix by_row = program.matrix.transposed();
  for (std::uint32_t j = 0; j < 30'000; ++j) by_row.add(j, 1);
  by_row.end_column();
  program.matrix = by_row.transposed();
  program.row_lower.push_back(0);
  program.row_upper.push_back(1000);
  const Partition found = partition(program);
  EXPECT_GT(found.sizes.size(), 10U);
  EXPECT_LT(found.border_rows, 100U);

  program = generate(KnapsackRecipe{});
  for (std::size_t j = 0; j < 200; ++j) program.groups.push_back(std::to_string(j % 160));
  const std::vector<std::uint32_t> blocks = partition(program).block_of;
  for (std::size_t j = 160; j < 200; ++j) EXPECT_EQ(blocks[j], blocks[j - 160]);
}

TEST(Structure, AutoTakesBlocksOnlyWhereTheyHelp) {
  SolveOptions options;
  std::string notes;
  options.on_note = [&](const std::string& note) { notes += note; };
  options.round_limit = 0;
  EXPECT_EQ(solve(generate(KnapsackRecipe{1, 10'000, 3000, 100, 0.8, 0}), options).blocks, 100U);
  EXPECT_EQ(solve(generate(KnapsackRecipe{1, 10'000, 3000, 100, 0.8, 1e-4}), options).partition,
            "runs");
  EXPECT_THAT(notes, Not(HasSubstr("no useful structure")));
  EXPECT_EQ(solve(generate(KnapsackRecipe{1, 4000, 1000, 1, 0.06, 0}), options).blocks, 1U);
  EXPECT_THAT(notes, HasSubstr("no useful structure"));
}

TEST(GeneralSubgradient, BracketsTheOptimumAndGainsFromCommunities) {
  const LinearProgram program = generate(KnapsackRecipe{1, 100, 50, 2});
  const double optimum = solve(program).objective.value();
  SolveOptions options = in_blocks("community");
  options.method = "subgradient";
  options.step_scale = 0.01;
  const LpResult certified = solve(program, options);
  EXPECT_EQ(certified.status, Status::gap_reached);
  EXPECT_LE(certified.objective.value(), optimum * (1 + 1e-5));
  EXPECT_GE(certified.bound.value(), optimum * (1 - 1e-5));
  EXPECT_THAT(verify(program, certified), IsEmpty());

  options.step_scale = 1;
  options.block_tolerance = 0.001;
  options.gap = 0;
  options.reference_objective = optimum;
  options.stall_rounds = 20;
  options.round_limit = 2000;
  const LpResult by_community = solve(program, options);
  options.partition = "random";
  options.blocks = 2;
  EXPECT_EQ(by_community.status, Status::stalled);
  EXPECT_LT(by_community.recent_gap.value(), 0.02);
  EXPECT_LT(5 * by_community.rounds, solve(program, options).rounds);
}

TEST(GeneralSubgradient, NamesTheCureForAnUnboundedBlock) {
  SolveOptions options = in_blocks("singletons");
  options.method = "subgradient";
  const LinearProgram program = program_from("max x + 3 y\nst\n x + 2 y <= 4\nend");
  EXPECT_THAT(error_of([&] { solve(program, options); }),
              HasSubstr("Give 'x' and the like finite bounds"));
  const Scratch scratch;
  options.partition = scratch.write("p.csv", "id,block\nx,1\ny,1\nz,2\n");
  EXPECT_THAT(
      error_of([&] {
        solve(program_from(
                  "max x + y + z\nst\n x - 2 y <= 1\n x + 2 y + z <= 4\nbounds\n z <= 1\nend"),
              options);
      }),
      HasSubstr("block 0 is unbounded"));
  options.partition = "singletons";
  EXPECT_EQ(solve(program_from("min x + y\nst\n x + 2 y >= 4\n 2 x + y <= 1\nend"), options).status,
            Status::infeasible);
}

TEST(Recognition, TakesTheExactPathInEveryFormat) {
  const Scratch scratch;
  for (std::uint64_t seed = 0; seed < 300 && !HasFailure(); ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const Drawn drawn = draw_problem(seed, 12);
    const std::optional<double> optimum = lemon_answer(drawn, false).objective;
    const std::string path = scratch.path(seed % 2 == 0 ? "a.mps" : "a.min");
    write_problem(drawn.problem, path);
    const LinearProgram program = read_linear_program(path);
    const LpResult result = solve(program, in_blocks("auto"));
    EXPECT_TRUE(result.transportation || describe(drawn.problem).arcs == 0);
    EXPECT_THAT(verify(program, result), IsEmpty());
    ASSERT_EQ(result.status, optimum ? Status::optimal : Status::infeasible);
    EXPECT_NEAR(result.objective.value_or(0), optimum.value_or(0),
                1e-8 * (1 + optimum.value_or(0)));
  }
}

TEST(Recognition, HandlesProfitsAndParallelArcsButNotTransshipment) {
  const LinearProgram profits = program_from(
      "max 4 a + 1 b + 2 c + 3 d + 5 e + 1\nst\n w1: a + b + e = 1\n w2: - c - d = -1\n t1: a + c "
      "+ e <= 1\n t2: b + d <= 1\nend");
  const LpResult result = expect_optimum(profits, 9);
  EXPECT_TRUE(result.transportation);
  EXPECT_THAT(result.values, ElementsAre(0, 0, 0, 1, 1));
  const char* network = "p min 3 3\nn 1 4\nn 3 -4\na 1 2 0 3 1\na 2 3 0 9 1\na 1 3 0 9 5\n";
  EXPECT_FALSE(expect_optimum(program_from(network, "a.min"), 11).transportation);
}

TEST(Published, NetlibProblemsReachTheirOptima) {
  REQUIRE_SHARED();
  for (const auto& [name, optimum] : optima_in("data/netlib/optima.csv")) {
    SCOPED_TRACE(name);
    const LinearProgram program =
        read_linear_program(shared_path("data/netlib/" + name + ".mps.gz"));
    expect_optimum(program, optimum);
    SolveOptions rounds_alone = in_blocks("auto");
    rounds_alone.no_finish = true;
    EXPECT_EQ(expect_optimum(program, optimum, rounds_alone).pivots, 0U);
  }
}

TEST(Published, InfeasibleProblemsAreProvedSo) {
  REQUIRE_SHARED();
  SolveOptions rounds_alone = in_blocks("auto");
  rounds_alone.no_finish = true;
  for (const std::string& name : names_in(shared_path("data/netlib-infeasible"))) {
    const LinearProgram program =
        read_linear_program(shared_path("data/netlib-infeasible/" + name));
    for (const SolveOptions& options : {SolveOptions(), rounds_alone}) {
      if (options.no_finish && name == "klein1.mps") continue;  // It takes over a million steps.
      const LpResult result = solve(program, options);
      EXPECT_EQ(result.status, Status::infeasible) << name;
      EXPECT_THAT(verify(program, result), IsEmpty()) << name;
    }
  }
}

TEST(Published, BlockModelsSolveWithTheirDecompositionsAndWithDetection) {
  REQUIRE_SHARED();
  for (const auto& [name, optimum] : optima_in("data/blocks/lp_optima.csv")) {
    SCOPED_TRACE(name);
    const std::string path = shared_path("data/blocks/" + name);
    const LinearProgram program = read_linear_program(path);
    for (const std::string& partition :
         {path.substr(0, path.rfind('.')) + ".dec", std::string("community")}) {
      SolveOptions options = in_blocks(partition);
      EXPECT_GT(expect_optimum(program, optimum, options).blocks, 1U);
      options.local_steps = 4;
      expect_optimum(program, optimum, options);
    }
  }
}

TEST(Published, DimacsFilesReachTheirSolutions) {
  REQUIRE_SHARED();
  for (const auto& [name, optimum] : {std::pair{"netgen_8_13a", 1184953451.0},
                                      {"AURV19V6", -61593077684.0},
                                      {"circulation_1000_0_05", -21815005.0}}) {
    const LpResult result =
        solve(read_linear_program(shared_path("data/dimacs/" + std::string(name) + ".min.gz")));
    EXPECT_TRUE(result.network) << name;
    EXPECT_EQ(result.objective, optimum) << name;
  }
  for (const std::string name : {"assignment_50x50", "netgen_8_08a", "transport_2x3",
                                 "transport_400x300", "transport_40x30"}) {
    SCOPED_TRACE(name);
    const std::string solution = content_of(shared_path("data/dimacs/" + name + ".sol"));
    const double optimum = std::stod(solution.substr(solution.find("\ns ") + 3));
    const LinearProgram program = read_linear_program(shared_path("data/dimacs/" + name + ".min"));
    EXPECT_EQ(expect_optimum(program, optimum).transportation, name != "netgen_8_08a");
  }
}

TEST(Published, KnapsackRelaxationsMatchChuAndBeasley) {
  REQUIRE_SHARED();
  const std::string results = content_of(shared_path("data/mknap/mkcbres.txt"));
  for (const auto& [file, family] : {std::pair{"1", "5.100"}, {"5", "10.250"}, {"7", "30.100"}}) {
    std::ifstream numbers(shared_path("data/mknap/mknapcb" + std::string(file) + ".txt"));
    std::istringstream optima(results.substr(results.rfind(family + std::string("-00"))));
    const auto next = [&](std::size_t count) {
      std::vector<double> values(count);
      for (double& value : values) numbers >> value;
      return values;
    };
    ASSERT_EQ(next(1)[0], 30);
    for (int problem = 0; problem < 30; ++problem) {
      const std::vector<double> sizes = next(3);
      LinearProgram program;
      program.maximize = true;
      program.cost = next(sizes[0]);
      SparseMatrix by_row{static_cast<std::uint32_t>(sizes[0]), {0}, {}, {}};
      for (int row = 0; row < sizes[1]; ++row, by_row.end_column()) {
        for (std::uint32_t j = 0; j < by_row.rows; ++j) by_row.add(j, next(1)[0]);
      }
      program.matrix = by_row.transposed();
      program.row_upper = next(sizes[1]);
      program.row_lower.assign(sizes[1], -kFree);
      program.lower.assign(sizes[0], 0);
      program.upper.assign(sizes[0], 1);
      std::string name;
      double optimum = 0;
      optima >> name >> optimum;
      SCOPED_TRACE(name);
      expect_optimum(program, optimum);
    }
  }
}

}  // namespace
}  // namespace bdd::test
