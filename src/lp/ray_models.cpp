#include "src/lp/ray_models.hpp"

#include <cmath>

namespace bdd::lp {

LinearProgram violation_model(const LinearProgram& model) {
  LinearProgram elastic{model.matrix,
                        std::vector<double>(model.cost.size(), 0),
                        model.lower,
                        model.upper,
                        model.row_lower,
                        model.row_upper,
                        0,
                        false,
                        {},
                        {},
                        {},
                        {}};
  // Each violation counts in units of its row's largest entry.
  std::vector<double> sizes(model.matrix.rows, 0);
  for (std::size_t at = 0; at < model.matrix.values.size(); ++at) {
    double& size = sizes[model.matrix.indices[at]];
    size = std::max(size, std::abs(model.matrix.values[at]));
  }
  for (std::uint32_t i = 0; i < model.matrix.rows; ++i) {
    for (const double sign : {1, -1}) {
      if (std::isinf(sign > 0 ? model.row_lower[i] : model.row_upper[i])) continue;
      elastic.matrix.add(i, sizes[i] > 0 ? sign * sizes[i] : sign);
      elastic.matrix.end_column();
      elastic.cost.push_back(1);
      elastic.lower.push_back(0);
      elastic.upper.push_back(kInfinity);
    }
  }
  return elastic;
}

LinearProgram descent_model(const LinearProgram& model) {
  LinearProgram cone{model.matrix,
                     model.cost,
                     model.lower,
                     model.upper,
                     model.row_lower,
                     model.row_upper,
                     0,
                     false,
                     {},
                     {},
                     {},
                     {}};
  for (std::size_t j = 0; j < cone.cost.size(); ++j) {
    const bool linear = quadratic_of(model, j) == 0;
    cone.lower[j] = linear && std::isinf(cone.lower[j]) ? -kDescentBox : 0;
    cone.upper[j] = linear && std::isinf(cone.upper[j]) ? kDescentBox : 0;
  }
  for (auto* sides : {&cone.row_lower, &cone.row_upper}) {
    for (double& side : *sides) side = std::isinf(side) ? side : 0;
  }
  return cone;
}

}  // namespace bdd::lp
