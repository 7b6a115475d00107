// The loops of the two methods, for any kind of problem.
#pragma once

#include <optional>

#include "src/decompose/monitor.hpp"

namespace bdd {

class ProximalRounds {
 public:
  virtual ~ProximalRounds() = default;

  // Local steps in every block, and then the exchange. Returns the number of steps.
  virtual int run_round(bool last) = 0;
  virtual bool check_due() const = 0;
  // Looks at the whole problem. Returns why the solve must stop, if it must.
  virtual std::optional<Status> check() = 0;
  virtual bool ready_to_finish() const { return false; }
};

// Returns why the solve must stop, or nothing when an exact finish should take over.
std::optional<Status> run_proximal(ProximalRounds& rounds, Monitor& monitor);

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

// The paper's method: solve the blocks, then step the multipliers by c / t.
Status run_subgradient(Relaxation& relaxation, const SolveOptions& options, Monitor& monitor);

}  // namespace bdd
