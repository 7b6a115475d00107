#include "src/lp/finish/schedule.hpp"

#include <limits>
#include <utility>

#include "src/model/minimisation.hpp"
#include "src/model/options.hpp"

namespace bdd::lp {

FinishSchedule::FinishSchedule(const LinearProgram& model, const SolveOptions& options,
                               const Tuning& tuning)
    : options_(options),
      tuning_(tuning),
      rows_(model.matrix.rows),
      lines_(rows_ + model.matrix.columns()),
      possible_(!options.no_finish && is_linear(model)),
      small_(model.matrix.values.size() <= tuning.small_model && !asks_for_rounds(options)) {}

bool FinishSchedule::due(std::uint64_t rounds, std::int64_t steps, double work) const {
  if (!possible_) return false;
  if (!tried_ && options_.finish_after) return rounds >= *options_.finish_after;
  if (!tried_ && small_) return steps >= tuning_.steps_of_a_small_model;
  return steps >= next_try_ && errors_.stalled(steps, tuning_.patience) &&
         pivots_for(work) >= tuning_.least_pivots_a_row * rows_;
}

bool FinishSchedule::wants_vertex(Status status) const {
  return possible_ && (options_.vertex || (small_ && !tried_ && status == Status::optimal));
}

FinishSchedule::Attempt FinishSchedule::next_attempt(bool solved, std::int64_t steps, double work) {
  const bool first = !std::exchange(tried_, true);
  next_try_ = 2 * steps;
  // Far more than the simplex method needs, unless it cycles.
  const auto ample = static_cast<std::uint64_t>(1000 + 50 * lines_);
  if (first && small_) return {"small", ample, false};
  if (solved || (first && options_.finish_after)) return {"asked", ample, true};
  return {"stall", static_cast<std::uint64_t>(pivots_for(work)), true};
}

}  // namespace bdd::lp
