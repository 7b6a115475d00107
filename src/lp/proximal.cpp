#include <cmath>
#include <utility>

#include "bdd/error.hpp"
#include "src/decompose/round_loop.hpp"
#include "src/lp/finish/finish.hpp"
#include "src/lp/finish/schedule.hpp"
#include "src/lp/ray_search.hpp"

namespace bdd::lp {
namespace {

class Rounds final : public RestartControl {
 public:
  Rounds(const PreparedProblem& prepared, const Presolve& presolve, Judge& judge,
         Incumbent& incumbent, Monitor& monitor)
      : options_(prepared.options),
        judge_(judge),
        incumbent_(incumbent),
        monitor_(monitor),
        pdlp_(presolve.reduced(), presolve.reduce(prepared.blocks),
              presolve.reduce(std::exchange(incumbent.point, {})), settings_of(prepared)),
        rays_(prepared, judge, monitor),
        schedule_(presolve.reduced(), prepared.options, prepared.tuning) {
    monitor.end_phase("prepare");
  }

  Status run() {
    while (true) {
      const std::optional<Status> stop = run_proximal(pdlp_.shard(), *this, monitor_);
      const bool solved = stop == Status::optimal || stop == Status::gap_reached;
      if (stop && !(solved && schedule_.wants_vertex(*stop))) return *stop;
      if (const auto finished = run_finish(solved)) return *finished;
      if (solved && !options_.vertex) return *stop;
      if (const auto limit = monitor_.limits().reached()) return *limit;
      if (solved) {
        monitor_.warn(
            "the exact finish failed on this model's numbers, so the answer is not a vertex");
        return *stop;
      }
    }
  }

  Round plan_round(bool last) override {
    const Round round = pdlp_.plan_round(last);
    sampled_ = round.keep_iterate;
    last_ = last;
    return round;
  }
  bool check_due() const override { return sampled_; }
  bool ready_to_finish() const override { return finish_due_; }

  std::optional<Status> check() override {
    if (!std::exchange(sampled_, false)) return std::nullopt;
    monitor_.end_phase("steps");
    const bool started = pdlp_.steps() > 0;
    finish_due_ = schedule_.due(monitor_.summary().rounds, pdlp_.steps(), pdlp_.work());
    if (started && !pdlp_.look(last_ || finish_due_)) return std::nullopt;
    schedule_.note_error(pdlp_.quality().error(), pdlp_.steps());
    std::optional<Status> stop = judge_.iterate(pdlp_.point(), pdlp_.quality());
    if (!stop && started) stop = rays_.look(pdlp_);
    monitor_.end_phase("check");
    if (!stop && started && !monitor_.limits().reached()) pdlp_.steer();
    monitor_.end_phase("restart");
    return stop;
  }

 private:
  std::optional<Status> run_finish(bool solved) {
    finish_due_ = false;
    const FinishSchedule::Attempt attempt =
        schedule_.next_attempt(solved, pdlp_.steps(), pdlp_.work());
    std::string failure;
    const Simplex* simplex = load_simplex(failure);
    if (simplex == nullptr) {
      if (options_.vertex) throw Error("--vertex needs the module for Clp: " + failure);
      monitor_.warn("there is no exact finish without the module for Clp: " + failure);
      schedule_.give_up();
      return std::nullopt;
    }
    incumbent_.finish = attempt.reason;
    const std::optional<Status> status = finish(
        *simplex, judge_, pdlp_.point(), attempt.on_working_set ? &pdlp_.working_set() : nullptr,
        attempt.max_pivots, monitor_);
    monitor_.end_phase("finish");
    return status;
  }

  const SolveOptions& options_;
  Judge& judge_;
  Incumbent& incumbent_;
  Monitor& monitor_;
  Pdlp pdlp_;
  RaySearch rays_;
  FinishSchedule schedule_;
  bool sampled_ = true, last_ = false, finish_due_ = false;
};

// Here `unbounded` only means that there is a ray; there may be no point to start it from.
Status run_rounds(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor) {
  if (const auto limit = monitor.limits().reached()) return *limit;
  const Presolve presolve(prepared.model, prepared.tuning, monitor.limits());
  Judge judge(prepared, presolve, incumbent, monitor);
  std::optional<Status> status;
  if (presolve.row_ray()) status = judge.ray(true, *presolve.row_ray(), Judge::Of::whole);
  if (!status && presolve.variable_ray())
    status = judge.ray(false, *presolve.variable_ray(), Judge::Of::whole);
  if (!status) status = monitor.limits().reached();
  if (status) return *status;
  try {
    status = Rounds(prepared, presolve, judge, incumbent, monitor).run();
  } catch (const GpuFailure&) {
    judge.take_best();
    throw;
  }
  if (incumbent.point.values.empty()) judge.take_best();
  return *status;
}

// Returns `optimal` if it got there.
Status reach_feasibility(const LinearProgram& model, const PreparedProblem& prepared,
                         Incumbent& incumbent, const Limits& limits,
                         std::optional<std::uint64_t> round_limit) {
  std::fill(incumbent.point.prices.begin(), incumbent.point.prices.end(), 0);
  const Status status =
      solve_aside({model, prepared.blocks, prepared.options, prepared.device, prepared.tuning},
                  incumbent, limits, round_limit);
  std::fill(incumbent.point.prices.begin(), incumbent.point.prices.end(), 0);
  return status == Status::gap_reached ? Status::optimal : status;
}

}  // namespace

Status solve_aside(const PreparedProblem& prepared, Incumbent& incumbent, const Limits& limits,
                   std::optional<std::uint64_t> round_limit) {
  SolveOptions options;
  options.gap = 1e-3;
  options.round_limit = round_limit;
  options.threads = prepared.options.threads;
  options.no_finish = prepared.options.no_finish;
  Summary unused;
  Monitor monitor(options, unused, limits);
  return run_rounds({prepared.model, prepared.blocks, options, prepared.device, prepared.tuning,
                     prepared.cost_scale},
                    incumbent, monitor);
}

Status solve_proximal(const PreparedProblem& prepared, Incumbent& incumbent, Monitor& monitor) {
  const Status status = run_rounds(prepared, incumbent, monitor);
  if (status != Status::unbounded) return status;
  LinearProgram costless = prepared.model;
  costless.quadratic.clear();
  std::fill(costless.cost.begin(), costless.cost.end(), 0);
  Incumbent feasible{origin_of(costless), {}};
  const Status found = reach_feasibility(costless, prepared, feasible, monitor.limits(),
                                         prepared.options.round_limit);
  incumbent.point = std::move(feasible.point);
  if (found == Status::optimal) return Status::unbounded;
  incumbent.ray = std::move(feasible.ray);
  return found;
}

Status find_feasible_point(const PreparedProblem& prepared, Incumbent& incumbent,
                           const Limits& limits, std::optional<std::uint64_t> round_limit) {
  LinearProgram nearest = prepared.model;
  nearest.constant = 0;
  nearest.quadratic.assign(nearest.cost.size(), 1);
  for (std::size_t j = 0; j < nearest.cost.size(); ++j) {
    const double wanted = incumbent.point.values[j];
    nearest.cost[j] = -wanted;
    nearest.constant += wanted * wanted / 2;
  }
  return reach_feasibility(nearest, prepared, incumbent, limits, round_limit);
}

}  // namespace bdd::lp
