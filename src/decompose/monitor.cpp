#include "src/decompose/monitor.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "src/decompose/gap.hpp"
#include "src/ranks/orders.hpp"

namespace bdd {

Monitor::Monitor(const SolveOptions& options, Summary& summary)
    : options_(options), summary_(summary), limits_(options.time_limit, options.interrupt) {
  summary.method = options.method;
  summary.start = options.warm_start != nullptr ? "warm" : "cold";
  summary.target_gap = options.gap;
  summary.reference_objective = options.reference_objective;
}

Monitor::Monitor(const SolveOptions& options, Summary& summary, const Limits& limits)
    : options_(options), summary_(summary), limits_(limits) {}

Monitor::Monitor(const SolveOptions& options, Monitor& outer, StateMap to_outer_state)
    : Monitor(options, outer.summary_, outer.limits_.never_with_grace()) {
  terms_.state = std::move(to_outer_state);
  outer_ = &outer;
}

void Monitor::end_phase(const std::string& phase) {
  if (outer_ != nullptr) return;
  auto& seconds = summary_.seconds;
  auto entry = std::find_if(seconds.begin(), seconds.end(),
                            [&](const auto& known) { return known.first == phase; });
  if (entry == seconds.end()) entry = seconds.emplace(entry, phase, 0);
  const double now = watch_.seconds();
  entry->second += now - std::exchange(phase_start_, now);
}

void Monitor::end_solve() {
  if (summary_.reference_objective && summary_.bound) {
    summary_.reference_gap = gap_between(reference(), terms_.sign * *summary_.bound);
  }
  if (options_.ranks != nullptr) note_traffic(*options_.ranks, summary_);
  summary_.seconds.emplace_back("total", watch_.seconds());
}

Status Monitor::device_failed(const GpuFailure& failure) {
  if (summary_.history.empty()) throw failure;
  summary_.message = failure.what() + std::string("; the best result so far is kept");
  return Status::device_error;
}

double Monitor::gap_between(double objective, double bound) const {
  if (std::isinf(bound)) return kInfinity;
  if (std::max(std::abs(objective), std::abs(bound)) >= terms_.least_scale)
    return relative_gap(objective, bound);
  return std::max(0.0, objective - bound) / terms_.least_scale;
}

double Monitor::reference_gap(double bound) const {
  return gap_between(reference(), bound + terms_.offset);
}

void Monitor::record(std::optional<double> objective, std::optional<double> bound, bool finishing,
                     std::optional<double> error) {
  if (outer_ != nullptr) return outer_->record(std::nullopt, std::nullopt, finishing);
  for (auto* value : {&objective, &bound}) {
    if (*value) *value = terms_.sign * (**value + terms_.offset);
  }
  summary_.history.push_back({summary_.rounds, watch_.seconds(), objective, bound, summary_.steps,
                              summary_.pivots, finishing, error});
  if (options_.on_progress) options_.on_progress(summary_.history.back());
}

void Monitor::warn(const std::string& warning) {
  summary_.warnings.push_back(warning);
  if (options_.on_warning) options_.on_warning(warning);
}

void Monitor::checkpoint(const std::function<WarmStart()>& state) {
  const auto in_callers_terms = [&] { return terms_.state ? terms_.state(state()) : state(); };
  if (outer_ != nullptr) return outer_->checkpoint(in_callers_terms);
  if (!options_.on_checkpoint || watch_.seconds() < last_checkpoint_ + options_.checkpoint_every)
    return;
  options_.on_checkpoint(in_callers_terms());
  last_checkpoint_ = watch_.seconds();
}

std::optional<Status> Monitor::round_limit_reached() const {
  if (outer_ != nullptr) return outer_->round_limit_reached();
  if (const auto status = limits_.reached()) return status;
  if (options_.round_limit && summary_.rounds >= *options_.round_limit) return Status::round_limit;
  return std::nullopt;
}

bool Monitor::gap_reached(std::optional<double> objective, double bound) const {
  if (objective) *objective += terms_.offset;
  if (options_.reference_objective) objective = reference();
  // A gap within the tolerance is left to the exact finish.
  if (options_.method == "proximal" && options_.gap <= kTolerance) return false;
  return objective && gap_between(*objective, bound + terms_.offset) <=
                          std::max(options_.gap.value_or(0), kTolerance);
}

bool Monitor::worth_a_plan(double estimated_objective, double bound) const {
  return !options_.reference_objective && gap_reached(estimated_objective, bound) &&
         gap_reached(bound, estimated_objective);
}

}  // namespace bdd
