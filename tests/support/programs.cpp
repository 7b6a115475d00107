#include "tests/support/programs.hpp"

#include <algorithm>
#include <numeric>

#include "src/base/random.hpp"

namespace bdd::test {
namespace {

// The coefficients of a <= b, and then b.
using Inequality = std::vector<double>;

std::optional<std::vector<double>> intersect(std::vector<Inequality> rows) {
  const std::size_t n = rows.size();
  for (std::size_t k = 0; k < n; ++k) {
    const auto by_size = [&](auto& a, auto& b) { return std::abs(a[k]) < std::abs(b[k]); };
    std::swap(rows[k], *std::max_element(rows.begin() + k, rows.end(), by_size));
    if (std::abs(rows[k][k]) < 1e-9) return std::nullopt;
    for (std::size_t other = 0; other < n; ++other) {
      const double factor = other == k ? 0 : rows[other][k] / rows[k][k];
      for (std::size_t c = 0; c <= n; ++c) rows[other][c] -= factor * rows[k][c];
    }
  }
  std::vector<double> point(n);
  for (std::size_t k = 0; k < n; ++k) point[k] = rows[k][n] / rows[k][k];
  return point;
}

std::vector<Inequality> inequalities(const LinearProgram& p, double box) {
  const std::size_t n = p.cost.size();
  std::vector<Inequality> all, dense(p.matrix.rows, Inequality(n + 1, 0));
  const auto add = [&](Inequality row, double lower, double upper) {
    if (!std::isinf(row[n] = upper)) all.push_back(row);
    for (double& entry : row) entry = -entry;
    if (!std::isinf(row[n] = -lower)) all.push_back(row);
  };
  for (std::size_t j = 0; j < n; ++j) {
    Inequality unit(n + 1, 0);
    unit[j] = 1;
    add(unit, std::max(p.lower[j], -box), std::min(p.upper[j], box));
    for (auto at = p.matrix.starts[j]; at < p.matrix.starts[j + 1]; ++at)
      dense[p.matrix.indices[at]][j] = p.matrix.values[at];
  }
  for (std::size_t i = 0; i < dense.size(); ++i) add(dense[i], p.row_lower[i], p.row_upper[i]);
  return all;
}

std::optional<double> best_in_box(const LinearProgram& p, double box) {
  const std::vector<Inequality> all = inequalities(p, box);
  const std::size_t n = p.cost.size();
  std::optional<double> best;
  for (unsigned chosen = 0; chosen < 1U << all.size(); ++chosen) {
    if (static_cast<std::size_t>(__builtin_popcount(chosen)) != n) continue;
    std::vector<Inequality> tight;
    for (std::size_t k = 0; k < all.size(); ++k) {
      if ((chosen >> k) % 2 != 0) tight.push_back(all[k]);
    }
    const auto point = intersect(tight);
    const auto at_point = [&](const std::vector<double>& row) {
      return std::inner_product(point->begin(), point->end(), row.begin(), 0.0);
    };
    if (!point || std::any_of(all.begin(), all.end(),
                              [&](auto& row) { return at_point(row) > row[n] + 1e-7; }))
      continue;
    const double value = at_point(p.cost) + p.constant;
    if (!best || (value > *best) == p.maximize) best = value;
  }
  return best;
}

}  // namespace

LinearProgram program_from(const std::string& text, const std::string& name,
                           std::string* warnings) {
  TextFormat format;
  if (warnings != nullptr)
    format.on_warning = [=](const std::string& warning) { *warnings += warning + "\n"; };
  return read_linear_program(Scratch().write(name, text), format);
}

LinearProgram draw_program(std::uint64_t seed) {
  Random random(seed);
  const auto small = [&] { return static_cast<double>(random.below(7)) - 3; };
  const auto add_bounds = [&](std::vector<double>& lower, std::vector<double>& upper) {
    const double from = small();
    const std::uint64_t kind = random.below(10);
    lower.push_back(kind < 3 ? -kFree : from);
    upper.push_back(kind >= 2 && kind < 6 ? kFree : from + static_cast<double>(random.below(6)));
  };
  LinearProgram p;
  p.maximize = random.below(2) == 0;
  p.constant = small();
  p.matrix.rows = random.below(5);
  const bool network = random.below(3) == 0 && p.matrix.rows > 1;
  for (std::uint32_t i = 0; i < p.matrix.rows; ++i) add_bounds(p.row_lower, p.row_upper);
  for (std::uint64_t j = random.below(5); j > 0; --j) {
    p.cost.push_back(small());
    add_bounds(p.lower, p.upper);
    const std::uint64_t first = 2 * random.below((p.matrix.rows + 1) / 2 + (network ? 0 : 1));
    const std::uint64_t second = 1 + 2 * random.below(p.matrix.rows / 2 + 1);
    for (std::uint32_t i = 0; i < p.matrix.rows; ++i) {
      if (network && (i == first || i == second)) p.matrix.add(i, (seed >> i) % 4 == 0 ? -1 : 1);
      if (!network && random.below(3) != 0) p.matrix.add(i, small());
    }
    if (network)
      std::tie(p.lower.back(), p.upper.back()) = std::pair(0, random.below(4) == 0 ? 4 : kFree);
    p.matrix.end_column();
  }
  return p;
}

Enumerated enumerate_vertices(const LinearProgram& program) {
  const std::optional<double> near = best_in_box(program, 1e4);
  if (!near) return {Status::infeasible, 0};
  return {std::abs(*near - best_in_box(program, 2e4).value()) > 1e-3 ? Status::unbounded
                                                                     : Status::optimal,
          *near};
}

LpResult expect_optimum(const LinearProgram& program, double optimum, const SolveOptions& options) {
  LpResult result = solve(program, options);
  EXPECT_EQ(result.status, Status::optimal);
  EXPECT_NEAR(result.objective.value_or(NAN), optimum, 1e-5 * (1 + std::abs(optimum)));
  EXPECT_THAT(verify(program, result), testing::IsEmpty());
  return result;
}

void expect_enumerated_answer(const LinearProgram& program, const SolveOptions& options) {
  const Enumerated answer = enumerate_vertices(program);
  if (answer.status == Status::optimal)
    return static_cast<void>(expect_optimum(program, answer.objective, options));
  const LpResult result = solve(program, options);
  EXPECT_EQ(to_string(result.status), to_string(answer.status));
  EXPECT_FALSE(result.objective);
  EXPECT_THAT(verify(program, result), testing::IsEmpty());
}

}  // namespace bdd::test
