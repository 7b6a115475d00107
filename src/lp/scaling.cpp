#include "src/lp/scaling.hpp"

#include <cmath>
#include <numeric>

#include "src/base/random.hpp"

namespace bdd::lp {
namespace {

// Divides each row and column by the root of its size. Returns the columns' factors.
template <class Combine>
std::vector<double> equilibrate(Scaled& scaled, const Combine& combine) {
  SparseMatrix& a = scaled.model.matrix;
  std::vector<double> rows(a.rows, 0), columns(a.columns(), 0);
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    for_each_entry(a, j, [&](std::uint32_t i, double value) {
      rows[i] = combine(rows[i], std::abs(value));
      columns[j] = combine(columns[j], std::abs(value));
    });
  }
  const auto to_factors = [](std::vector<double>& sizes, std::vector<double>& so_far) {
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      so_far[k] *= sizes[k] = sizes[k] > 0 ? 1 / std::sqrt(sizes[k]) : 1;
    }
  };
  to_factors(rows, scaled.row_factors);
  to_factors(columns, scaled.column_factors);
  for (std::uint32_t j = 0; j < a.columns(); ++j) {
    for (auto at = a.starts[j]; at < a.starts[j + 1]; ++at) {
      a.values[at] *= rows[a.indices[at]] * columns[j];
    }
  }
  return columns;
}

double norm(const std::vector<double>& v) {
  return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0));
}

// Leaves out sizes far above the median, which stand for "no limit".
double ordinary_norm(std::vector<double> sizes) {
  constexpr double kFarAbove = 1e7;
  sizes.erase(std::remove(sizes.begin(), sizes.end(), 0.0), sizes.end());
  if (sizes.empty()) return 0;
  const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() - 1) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  const double limit = kFarAbove * *middle;
  for (double& size : sizes) size = size > limit ? 0 : size;
  return norm(sizes);
}

}  // namespace

Scaled scale(const LinearProgram& model, int ruiz_passes) {
  Scaled scaled{model,
                std::vector<double>(model.matrix.rows, 1),
                std::vector<double>(model.matrix.columns(), 1),
                {}};
  for (int pass = 0; pass < ruiz_passes; ++pass) {
    equilibrate(scaled, [](double a, double b) { return std::max(a, b); });
  }
  scaled.column_weights = equilibrate(scaled, std::plus<>());
  LinearProgram& m = scaled.model;
  for (std::size_t j = 0; j < m.cost.size(); ++j) {
    const double factor = scaled.column_factors[j];
    m.cost[j] *= factor;
    if (!m.quadratic.empty()) m.quadratic[j] *= factor * factor;
    m.lower[j] /= factor;
    m.upper[j] /= factor;
  }
  for (std::size_t i = 0; i < m.row_lower.size(); ++i) {
    m.row_lower[i] *= scaled.row_factors[i];
    m.row_upper[i] *= scaled.row_factors[i];
  }
  return scaled;
}

// Power iteration. Most sparse matrices come near 1 at once, and then 1 is as good as any estimate.
double operator_norm(const SparseMatrix& scaled) {
  constexpr int kIterations = 200;
  constexpr double kNearOne = 0.9, kMargin = 1.03;
  Random random(1);
  std::vector<double> x(scaled.columns());
  for (double& entry : x) entry = random.between(-0.5, 1);
  double estimate = 1;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    const std::vector<double> y = product(scaled, x);
    const double length = norm(y);
    estimate = length / norm(x);
    if (!(estimate > 0 && estimate < kNearOne)) return 1;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = column_dot(scaled, j, y) / length;
  }
  return kMargin * estimate;
}

double first_primal_weight(const LinearProgram& scaled) {
  std::vector<double> costs, sides;
  for (const double cost : scaled.cost) costs.push_back(std::abs(cost));
  for (const auto* bounds : {&scaled.row_lower, &scaled.row_upper}) {
    for (const double bound : *bounds) sides.push_back(std::isinf(bound) ? 0 : std::abs(bound));
  }
  const double cost = ordinary_norm(costs);
  return (cost > 0 ? cost : 1) / (1 + ordinary_norm(sides));
}

}  // namespace bdd::lp
