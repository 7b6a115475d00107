#pragma once

#include "src/lp/halvings.hpp"
#include "src/lp/judge.hpp"

namespace bdd::lp {

// Where there is no optimum, a residual stalls and the rounds drift along a ray. The drift itself
// is seldom precise enough to be a proof, so one that comes near starts rounds on a model from
// ray_models.hpp.
class RaySearch {
 public:
  RaySearch(const PreparedProblem& prepared, Judge& judge, Monitor& monitor)
      : prepared_(prepared), judge_(judge), monitor_(monitor) {}

  // Follows a pricing of rounds on the presolved model.
  std::optional<Status> look(const Pdlp& pdlp);

 private:
  std::optional<Status> refine(bool of_rows, std::vector<double> values, std::int64_t max_steps);

  const PreparedProblem& prepared_;
  Judge& judge_;
  Monitor& monitor_;
  struct Side {
    Halvings residual;
    std::int64_t next_refinement = 0;
  } primal_, dual_;
};

}  // namespace bdd::lp
