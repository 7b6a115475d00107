#include "src/lp/pdlp.hpp"

#include <cmath>

#include "src/decompose/exchange.hpp"

namespace bdd::lp {
namespace {

double distance(const std::vector<double>& a, const std::vector<double>& b) {
  double squares = 0;
  for (std::size_t k = 0; k < a.size(); ++k) squares += (a[k] - b[k]) * (a[k] - b[k]);
  return std::sqrt(squares);
}

}  // namespace

Pdlp::Pdlp(const LinearProgram& model, const Labels& block_of_column, const Point& start,
           const Device& device, std::optional<std::uint64_t> local_steps, const Tuning& tuning)
    : model_(model),
      tuning_(tuning),
      scaled_(scale(model, tuning.ruiz_passes)),
      fixed_local_steps_(local_steps.has_value()),
      norm_(operator_norm(scaled_.model.matrix)),
      pdhg_(start),
      weight_(first_primal_weight(scaled_.model)),
      first_weight_(weight_) {
  for (std::size_t j = 0; j < pdhg_.values.size(); ++j) {
    pdhg_.values[j] =
        std::clamp(pdhg_.values[j], model.lower[j], model.upper[j]) / scaled_.column_factors[j];
  }
  for (std::size_t i = 0; i < pdhg_.prices.size(); ++i) pdhg_.prices[i] /= scaled_.row_factors[i];
  Placement placement = place(scaled_, block_of_column, pdhg_);
  position_of_column_ = std::move(placement.position_of_column);
  position_of_row_ = std::move(placement.position_of_row);
  column_positions_ = placement.layout.cost.size();
  has_border_ = !placement.layout.copy_position.empty();
  local_steps_ = tuning_.shortest_interval;
  if (has_border_) {
    const auto entries = static_cast<double>(model.matrix.values.size());
    const double affordable = tuning_.border_budget * entries /
                              static_cast<double>(placement.layout.copy_position.size());
    local_steps_ = static_cast<int>(
        local_steps.value_or(std::clamp(affordable, 1.0, tuning_.max_local_steps)));
  }
  shard_ = device.make_shard(placement.layout);
  next_sample_ = tuning_.shortest_interval;
  restart();
}

void Pdlp::restart() {
  const bool lockstep = !has_border_ || local_steps_ == 1;
  // Copies have longer steps than their rows, and only the scaling's own bound holds for those.
  step_ = tuning_.step_fraction / (lockstep ? norm_ : 1);
  shard_->restart({step_ / weight_, step_ * weight_, lockstep});
  anchor_ = pdhg_;
  restarted_at_ = steps_;
  last_error_ = kInfinity;
}

Round Pdlp::plan_round(bool last) {
  steps_ += local_steps_;
  return {local_steps_, last || sample_due()};
}

int Pdlp::run_round(bool last) {
  const Round round = plan_round(last);
  shard_->advance(round);
  exchange(*shard_);
  return round.steps;
}

Point Pdlp::unscaled(Point point) const {
  for (std::size_t j = 0; j < point.values.size(); ++j)
    point.values[j] *= scaled_.column_factors[j];
  for (std::size_t i = 0; i < point.prices.size(); ++i) point.prices[i] *= scaled_.row_factors[i];
  return point;
}

Point Pdlp::sample() {
  const Sample positions = shard_->sample();
  pdhg_ = {picked(positions.values, position_of_column_),
           picked(positions.prices, position_of_row_)};
  change_ = {picked(positions.value_changes, position_of_column_),
             picked(positions.price_changes, position_of_row_)};
  next_sample_ =
      steps_ + std::clamp<std::int64_t>((steps_ - begun_at_) / 8, tuning_.shortest_interval,
                                        tuning_.longest_interval);
  Point point = unscaled(pdhg_);
  for (std::size_t j = 0; j < point.values.size(); ++j) {
    point.values[j] = std::clamp(point.values[j], model_.lower[j], model_.upper[j]);
  }
  return point;
}

std::vector<Point> Pdlp::drifts() const {
  Point since_anchor = pdhg_;
  for (std::size_t j = 0; j < pdhg_.values.size(); ++j) since_anchor.values[j] -= anchor_.values[j];
  for (std::size_t i = 0; i < pdhg_.prices.size(); ++i) since_anchor.prices[i] -= anchor_.prices[i];
  return {unscaled(change_), unscaled(std::move(since_anchor))};
}

double Pdlp::fixed_point_error() const {
  return std::sqrt(std::max(
      0.0, weight_ * motion_.values + motion_.prices / weight_ + 2 * step_ * motion_.both));
}

void Pdlp::steer(const Quality& quality) {
  motion_ = {};
  for (std::size_t j = 0; j < change_.values.size(); ++j) {
    const double change = change_.values[j];
    if (change == 0) continue;
    motion_.values += change * change;
    motion_.both += change * column_dot(scaled_.model.matrix, j, change_.prices);
  }
  for (const double change : change_.prices) motion_.prices += change * change;

  const double error = fixed_point_error();
  const int local_steps_before = local_steps_;
  watch_progress(quality);
  const bool due = error <= tuning_.sufficient_decay * anchor_error_ ||
                   (error <= tuning_.necessary_decay * anchor_error_ && error > last_error_) ||
                   static_cast<double>(steps_ - restarted_at_) >=
                       tuning_.long_epoch * static_cast<double>(steps_ - begun_at_) ||
                   local_steps_ != local_steps_before;
  last_error_ = error;
  if (!due) return;
  update_weight();
  anchor_error_ = fixed_point_error();
  restart();
}

void Pdlp::update_weight() {
  const double values = distance(pdhg_.values, anchor_.values);
  const double prices = distance(pdhg_.prices, anchor_.prices);
  const double miss = std::log(prices / (weight_ * values));
  if (!std::isfinite(miss)) return;
  weight_ *=
      std::exp(tuning_.weight_gain * std::clamp(miss, -tuning_.largest_miss, tuning_.largest_miss));
  weight_ = std::clamp(weight_, first_weight_ / tuning_.weight_range,
                       first_weight_ * tuning_.weight_range);
}

// Nothing proves that several local steps converge, so a stall ends them.
void Pdlp::watch_progress(const Quality& quality) {
  if (quality.error() < best_error_ / 2) {
    best_error_ = quality.error();
    best_error_at_ = steps_;
  }
  if (has_border_ && !fixed_local_steps_ && steps_ > 3 * best_error_at_ + tuning_.patience)
    local_steps_ = 1;
}

void Pdlp::set_costs(const std::vector<double>& costs) {
  std::vector<double> by_position(column_positions_, 0);
  for (std::size_t j = 0; j < costs.size(); ++j) {
    by_position[position_of_column_[j]] = costs[j] * scaled_.column_factors[j];
  }
  shard_->set_costs(by_position);
  begun_at_ = steps_;
  next_sample_ = steps_ + tuning_.shortest_interval;
  anchor_error_ = kInfinity;
  restart();
}

}  // namespace bdd::lp
