#include "src/lp/presolve/presolve.hpp"

#include "tests/support/programs.hpp"

namespace bdd::test {
namespace {

using testing::ElementsAre;

LinearProgram model_from(const std::string& text) { return as_minimisation(program_from(text)); }

TEST(Presolve, TakesOutEachKindAndRestoresTheDuals) {
  const LinearProgram model = model_from(R"(
    min x + 3 y + 2 fixed - lone - 4 f + 5 g
    st
      kept: x + y + fixed >= 6
      single: 2 x <= 6
      idle: x + y >= -1
      forcing: f + g <= 0
    bounds
      fixed = 1
      lone <= 7
    end)");
  const lp::Presolve presolve(model);
  EXPECT_THAT(presolve.reduced().cost, ElementsAre(1, 3));
  EXPECT_THAT(presolve.reduced().row_lower, ElementsAre(5));
  EXPECT_THAT(presolve.reduced().upper, ElementsAre(3, kFree));
  const lp::Point point = presolve.restore({{3, 2}, {3}});
  EXPECT_THAT(point.values, ElementsAre(3, 2, 1, 7, 0, 0));
  EXPECT_THAT(point.prices, ElementsAre(3, -1, 0, -4));
  EXPECT_EQ(lp::assess(model, point).error(), 0);
}

TEST(Presolve, SubstitutesAlongEquationsAndKeepsBothObjectives) {
  const LinearProgram model = model_from(R"(
    min x + 2 y + 3 z + 4 w + through
    st
      pair: x - 2 w = 1
      node: through - y - z = 0
      cover: x + through >= 6
      room: y + 2 z - w + slack = 3
    bounds
      w <= 1
    end)");
  const lp::Presolve presolve(model);
  const LinearProgram& rest = presolve.reduced();
  EXPECT_EQ(rest.matrix.rows, 2U);
  ASSERT_EQ(rest.cost.size(), 3U);
  // Not only at the optimum.
  const lp::Point point = lp::within_bounds(rest, {{1, 1, 1}, {1, -0.5}});
  const lp::Quality inner = lp::assess(rest, point),
                    outer = lp::assess(model, presolve.restore(point));
  EXPECT_NEAR(inner.objective, outer.objective, 1e-12);
  EXPECT_NEAR(inner.bound, outer.bound, 1e-12);
  EXPECT_THAT(presolve.reduce(presolve.restore(point)).prices, ElementsAre(1, -0.5));
}

TEST(Presolve, ProvesAContradictionThroughRowsThatItRemoved) {
  const LinearProgram model = model_from("min x\nst\na: x <= 1\nb: y <= 1\nc: x + y >= 3\nend");
  EXPECT_THAT(lp::Presolve(model).row_ray().value(), ElementsAre(-1, -1, 1));
}

TEST(Presolve, KeepsTheStatusAndOptimumThatBruteForceFinds) {
  int reduced = 0, rays = 0, solved = 0;
  for (std::uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const LinearProgram model = as_minimisation(draw_program(seed));
    const Enumerated whole = enumerate_vertices(model);
    const lp::Presolve presolve(model);
    if (presolve.row_ray()) {
      EXPECT_EQ(whole.status, Status::infeasible);
      EXPECT_TRUE(lp::proves_infeasible(model, *presolve.row_ray()));
    }
    if (presolve.variable_ray()) {
      EXPECT_TRUE(lp::is_endless_descent(model, *presolve.variable_ray()));
    }
    if (presolve.row_ray() || presolve.variable_ray()) {
      ++rays;
      continue;
    }
    const LinearProgram& rest = presolve.reduced();
    const lp::Point zero{std::vector<double>(rest.cost.size()),
                         std::vector<double>(rest.matrix.rows)};
    const lp::Quality taken_out = lp::assess(model, presolve.restore(zero));
    if (rest.cost.empty()) {
      ++solved;
      EXPECT_NEAR(taken_out.objective, whole.objective, 1e-9);
      EXPECT_LT(taken_out.error(), 1e-12);
      continue;
    }
    const Enumerated part = enumerate_vertices(rest);
    ASSERT_EQ(part.status, whole.status);
    if (whole.status != Status::optimal) continue;
    EXPECT_NEAR(part.objective, whole.objective, 1e-7);
    reduced += rest.matrix.rows < model.matrix.rows ? 1 : 0;
  }
  EXPECT_GT(std::min({reduced, rays, solved}), 20);
}

}  // namespace
}  // namespace bdd::test
