// Flow networks, through the programs that they are recognised in, against LEMON.
#include "bench/lemon_flow.hpp"
#include "src/base/random.hpp"
#include "tests/support/draws.hpp"
#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

// With lower bounds, negative costs, loops, parallel arcs and arcs with no limit.
LinearProgram draw_network(std::uint64_t seed, std::uint32_t most_nodes) {
  Random random(seed);
  const auto whole = [&](int least, int most) {
    return least + static_cast<double>(random.below(most - least + 1));
  };
  LinearProgram program;
  const auto nodes = program.matrix.rows = 3 + static_cast<std::uint32_t>(random.below(most_nodes));
  program.row_lower.assign(nodes, 0);
  const bool feasible = seed % 4 != 0;
  for (std::uint64_t arc = 0, arcs = nodes + random.below(std::uint64_t{6} * nodes); arc < arcs;
       ++arc) {
    const auto tail = static_cast<std::uint32_t>(arc == 0 ? 0 : random.below(nodes)),
               head = static_cast<std::uint32_t>(arc == 0 ? 1 : random.below(nodes));
    if (tail != head) {
      program.matrix.add(tail, 1);
      program.matrix.add(head, -1);
    }
    program.matrix.end_column();
    const double lower = random.below(4) == 0 ? whole(-3, 3) : 0, room = whole(0, 6);
    const bool unlimited = random.below(4) == 0;
    program.lower.push_back(lower);
    program.upper.push_back(unlimited ? kFree : lower + room);
    program.cost.push_back(whole(unlimited && seed % 3 != 0 ? 0 : -4, 9));
    const double flow = lower + whole(0, static_cast<int>(feasible ? room : 2 * room));
    program.row_lower[tail] += flow;
    program.row_lower[head] -= flow;
  }
  program.row_upper = program.row_lower;
  return program;
}

// The same network in tenths, as a maximisation, with some rows and columns negated.
LinearProgram disguised(LinearProgram program) {
  const auto turn = [](std::vector<double>& lower, std::vector<double>& upper, std::size_t k,
                       double sign) {
    std::tie(lower[k], upper[k]) = std::minmax({sign * lower[k] / 10, sign * upper[k] / 10});
  };
  const auto sign_of = [](std::size_t line) { return line % 3 == 0 ? -1 : 1; };
  SparseMatrix& matrix = program.matrix;
  for (std::uint32_t i = 0; i < matrix.rows; ++i)
    turn(program.row_lower, program.row_upper, i, sign_of(i));
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    turn(program.lower, program.upper, j, sign_of(j));
    program.cost[j] *= -sign_of(j);
    for (auto at = matrix.starts[j]; at < matrix.starts[j + 1]; ++at)
      matrix.values[at] *= sign_of(j) * sign_of(matrix.indices[at]);
  }
  program.maximize = true;
  return program;
}

TEST(MinCostFlow, AgreesWithLemonOnEveryStatus) {
  std::map<Status, std::uint64_t> seen;
  for (std::uint64_t seed = 0; seed < draws(1200) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram program = draw_network(seed, seed % 50 == 1 ? 600 : 12);
    // LEMON may call a network unbounded that has no flow at all.
    LinearProgram costless = program;
    std::fill(costless.cost.begin(), costless.cost.end(), 0);
    peer::LemonFlow lemon(program);
    const Status status =
        peer::LemonFlow(costless).run() == Status::infeasible ? Status::infeasible : lemon.run();
    ++seen[status];
    const LinearProgram in_tenths = disguised(program);
    const LpResult plain = solve(program), other = solve(in_tenths);
    for (const LpResult* result : {&plain, &other}) {
      EXPECT_EQ(result->status, status);
      EXPECT_TRUE(result->network);
      EXPECT_THAT(verify(result == &plain ? program : in_tenths, *result), IsEmpty());
    }
    if (status != Status::optimal) continue;
    EXPECT_EQ(plain.objective, lemon.objective());
    EXPECT_EQ(plain.bound, lemon.objective());
    EXPECT_NEAR(other.objective.value(), -lemon.objective() / 10, 1e-9);
  }
  for (const Status status : {Status::optimal, Status::infeasible, Status::unbounded})
    EXPECT_GT(seen[status], draws(50));
}

TEST(MinCostFlow, TakesRangesFreeVariablesAndLoneEntries) {
  const LinearProgram program = program_from(R"(
    min 2 buy + ship - 3 sell + back
    st
      a: buy - ship + back = 0
      b: ship - sell - back >= 1
    bounds
      buy <= 7.5
      -inf <= sell <= 9
      ship free
    end)");
  const LpResult result = expect_optimum(program, 3);
  EXPECT_TRUE(result.network && result.vertex);
  EXPECT_THAT(result.duals, ElementsAre(2, 3));
}

TEST(MinCostFlow, NamesTheNodesThatAreCutOff) {
  const char* network = "p min 4 3\nn 1 4\nn 4 -4\na 1 2 0 9 1\na 2 3 0 3 1\na 3 4 0 9 5\n";
  const LpResult result = solve(program_from(network, "a.min"));
  EXPECT_EQ(result.status, Status::infeasible);
  EXPECT_THAT(result.message, HasSubstr("bounds: n1, n2"));
}

TEST(MinCostFlow, StopsAtALimitAndLeavesRoundsToThoseWhoAsk) {
  const LinearProgram program = draw_network(1, 600);
  SolveOptions options;
  options.time_limit = 0;
  const LpResult stopped = solve(program, options);
  EXPECT_EQ(stopped.status, Status::time_limit);
  EXPECT_THAT(verify(program, stopped), IsEmpty());
  options = {};
  options.partition = "singletons";
  EXPECT_FALSE(expect_optimum(program, solve(program).objective.value(), options).network);
}

}  // namespace
}  // namespace bdd::test
