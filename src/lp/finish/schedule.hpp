#pragma once

#include <cstdint>

#include "bdd/linear_program.hpp"
#include "bdd/result.hpp"
#include "src/lp/halvings.hpp"
#include "src/lp/tuning.hpp"

namespace bdd::lp {

// Says when the exact finish runs, and for how long. It goes by counts alone, never by the clock.
class FinishSchedule {
 public:
  struct Attempt {
    const char* reason;  // As `LpResult::finish` has it.
    std::uint64_t max_pivots;
    bool on_working_set;
  };

  // `model` is the presolved one.
  FinishSchedule(const LinearProgram& model, const SolveOptions& options, const Tuning& tuning);

  void note_error(double error, std::int64_t steps) { errors_.note(error, steps); }
  // Before the rounds have solved the model, and after. `work` is the rounds' so far.
  bool due(std::uint64_t rounds, std::int64_t steps, double work) const;
  bool wants_vertex(Status status) const;

  Attempt next_attempt(bool solved, std::int64_t steps, double work);
  void give_up() { possible_ = false; }

 private:
  double pivots_for(double work) const { return work / (tuning_.pivot_work * (rows_ + 100)); }

  const SolveOptions& options_;
  const Tuning& tuning_;
  double rows_, lines_;
  bool possible_, small_, tried_ = false;
  Halvings errors_;
  std::int64_t next_try_ = 0;
};

}  // namespace bdd::lp
