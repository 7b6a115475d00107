#pragma once

#include "src/lp/methods.hpp"
#include "src/lp/presolve/presolve.hpp"

namespace bdd::lp {

// Checks what the rounds and the finish come up with on the whole model. Each call returns the
// status that its argument proves, if it proves one, and then leaves the proof in the incumbent.
class Judge {
 public:
  // The model that a point or a ray belongs to.
  enum class Of { reduced, whole };

  Judge(const PreparedProblem& prepared, const Presolve& presolve, Incumbent& incumbent,
        Monitor& monitor);

  const LinearProgram& model(Of of) const {
    return of == Of::whole ? prepared_.model : presolve_.reduced();
  }
  const CostScale& cost_scale() const { return prepared_.cost_scale; }
  double tolerance() const { return residual_tolerance(gap_); }

  // Also keeps the history, the checkpoints, and the best values and prices so far.
  std::optional<Status> iterate(const Point& point, const Quality& quality);
  // A second one must be better than the first.
  std::optional<Status> vertex(Point point, Of of);
  double vertex_error() const { return vertex_error_; }
  // A ray of rows proves `infeasible`. One of variables gives `unbounded`, though there may be no
  // point to start it from.
  std::optional<Status> ray(bool of_rows, const std::vector<double>& direction, Of of);

  // For a solve that ends with no proof: gives the incumbent the best values and prices.
  void take_best();

 private:
  // One side of the best point. While none is feasible, that is the one of the least error.
  struct Best {
    void offer(const std::vector<double>& offered, std::optional<double> its_loss,
               double its_error);

    std::vector<double> side;
    std::optional<double> loss;  // The objective, or the bound's negative.
    double error = kInfinity;
  };

  std::optional<Status> verdict(const Quality& quality) const;
  std::optional<Status> accept(Point whole, bool finishing);

  const PreparedProblem& prepared_;
  const Presolve& presolve_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  double gap_, vertex_error_ = kInfinity;
  Best values_, prices_;
  std::uint64_t iterates_ = 0, next_record_ = 0;
};

}  // namespace bdd::lp
