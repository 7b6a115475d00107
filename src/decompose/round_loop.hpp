// The loops of the two methods, for any kind of problem.
#pragma once

#include <optional>

#include "kernels/shard.hpp"
#include "src/decompose/monitor.hpp"

namespace bdd {

// Steers the default method for one kind of problem.
class RestartControl {
 public:
  virtual ~RestartControl() = default;

  // What the blocks do next. A last round leaves an iterate to check, even if no check is due.
  virtual Round plan_round(bool last) = 0;
  virtual bool check_due() const = 0;
  // Looks at the whole problem, if there is a new iterate: prices it, records the bound, and
  // restarts if it is time to. Returns why the solve must stop, if it must.
  virtual std::optional<Status> check() = 0;
  virtual bool ready_to_finish() const { return false; }
};

// The default method. It keeps the decomposition of Zheng et al. (2022), but blocks take a few PDHG
// steps instead of being solved, and a proximal term ties them to the border's multipliers.
// Returns why the solve must stop, or nothing when an exact finish should take over.
std::optional<Status> run_proximal(Shard& blocks, RestartControl& control, Monitor& monitor);

// A problem with its border rows dualized.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  // Solves the blocks at the present multipliers, and returns the dual value there.
  virtual double solve_blocks() = 0;
  virtual void step_multipliers(double step) = 0;
  // Makes a feasible plan from the mean of the rounds' plans.
  virtual void repair(const Limits& limits) = 0;

  // The best so far.
  virtual WarmStart state() const = 0;
  virtual std::optional<double> objective() const = 0;
  virtual std::optional<double> bound() const = 0;
  virtual bool infeasible() const { return false; }
};

// The method of Zheng, Xie, Lee, Dehghanian and Serban (EJOR 299, 2022): solve the blocks, then
// step the multipliers by c / t.
Status run_subgradient(Relaxation& relaxation, const SolveOptions& options, Monitor& monitor);

}  // namespace bdd
