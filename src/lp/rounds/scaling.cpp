#include "src/lp/rounds/scaling.hpp"

#include <cmath>

namespace bdd::lp {
namespace {

// Divides each row and column by the root of its largest entry. Returns false if none was far off.
bool equilibrate(const SparseMatrix& matrix, std::vector<float>& columns,
                 std::vector<float>& rows) {
  constexpr double kFurthest = 1e12;  // Products of two factors stay well within float32.
  bool far_off = false;
  const auto divide = [&](float& factor, double size) {
    if (size == 0 || size == 1) return;
    far_off = far_off || size < 0.8 || size > 1.25;
    factor = static_cast<float>(std::clamp(factor / std::sqrt(size), 1 / kFurthest, kFurthest));
  };
  std::vector<double> row_sizes(matrix.rows, 0);
  for (std::uint32_t j = 0; j < matrix.columns(); ++j) {
    double column_size = 0;
    for_each_entry(matrix, j, [&](std::uint32_t i, double a) {
      const double size = std::abs(a) * rows[i] * columns[j];
      column_size = std::max(column_size, size);
      row_sizes[i] = std::max(row_sizes[i], size);
    });
    divide(columns[j], column_size);
  }
  for (std::uint32_t i = 0; i < matrix.rows; ++i) divide(rows[i], row_sizes[i]);
  return far_off;
}

// Leaves out sizes far above the median, which stand for "no limit". Is 1 if all are zero.
double ordinary_norm(std::vector<double> sizes) {
  constexpr double kFarAbove = 1e7;
  sizes.erase(std::remove(sizes.begin(), sizes.end(), 0.0), sizes.end());
  if (sizes.empty()) return 1;
  const auto middle = sizes.begin() + static_cast<std::ptrdiff_t>(sizes.size() - 1) / 2;
  std::nth_element(sizes.begin(), middle, sizes.end());
  double squares = 0;
  for (const double size : sizes) {
    const double ratio = size / *middle;
    if (ratio <= kFarAbove) squares += ratio * ratio;
  }
  return std::clamp(*middle * std::sqrt(squares), 1e-150, 1e150);
}

}  // namespace

Scaling scaling_of(const LinearProgram& model, const Tuning& tuning) {
  Reaches columns(std::vector<float>(model.matrix.columns(), 1)),
      rows(std::vector<float>(model.matrix.rows, 1));
  for (int pass = 0; pass < tuning.ruiz_passes; ++pass) {
    if (!equilibrate(model.matrix, columns.factors, rows.factors)) break;
  }
  std::vector<double> costs(model.matrix.columns()), sides(model.matrix.rows);
  for (std::size_t j = 0; j < costs.size(); ++j)
    costs[j] = std::abs(model.cost[j]) * columns.factors[j];
  for (std::size_t i = 0; i < sides.size(); ++i) {
    sides[i] = std::max(finite_size(model.row_lower[i]), finite_size(model.row_upper[i])) *
               rows.factors[i];
  }
  columns.typical = ordinary_norm(std::move(sides));
  rows.typical = ordinary_norm(std::move(costs));
  return {std::move(columns), std::move(rows)};
}

void Reaches::follow(const LineSet& lines, double usual_move, const Tuning& tuning, int threads) {
  if (usual_move == 0) return;
  const auto per_usual = static_cast<float>(std::min(1 / usual_move, 1e37)),
             least = static_cast<float>(tuning.least_weight);
  lines.share_out(threads, [&](std::size_t first, std::size_t end) {
    for (std::size_t k = first; k < end; ++k) {
      // In logarithms, half of the way up and a quarter of the way down.
      const float root = std::sqrt((moves[k] * per_usual + least) / weights[k]);
      weights[k] *= larger(root, std::sqrt(root));
      moves[k] = 0;
    }
  });
}

}  // namespace bdd::lp
