#pragma once

#include "src/lp/presolve/reductions.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

// A smaller model with the same optimum, and the way there and back. The model must outlive it.
class Presolve {
 public:
  explicit Presolve(const LinearProgram& model, const Tuning& tuning = {},
                    const Limits& limits = {});

  const LinearProgram& reduced() const { return reduced_.model ? *reduced_.model : model_; }
  const std::optional<std::vector<double>>& row_ray() const { return reduced_.row_ray; }
  const std::optional<std::vector<double>>& variable_ray() const { return reduced_.variable_ray; }
  Point reduce(Point point) const;
  LinkedLabels reduce(const LinkedLabels& blocks) const;

  // From the reduced program back to the model.
  Point restore(const Point& point) const;
  std::vector<double> restore_row_ray(const std::vector<double>& ray) const;
  std::vector<double> restore_variable_ray(const std::vector<double>& ray) const;

 private:
  std::vector<double> restore_values(const std::vector<double>& values, Postsolve::Of of) const;
  std::vector<double> restore_prices(const Point& point, Postsolve::Of of) const;

  const LinearProgram& model_;
  Reduced reduced_;
};

}  // namespace bdd::lp
