#include "src/lp/rounds/pdlp.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "src/decompose/exchange.hpp"

namespace bdd::lp {

namespace {

// Lockstep takes one kind of border. Where there are both, linking columns stay in their own
// blocks, and put their rows on the border instead.
Pieces pieces_of(const SparseMatrix& matrix, const LinkedLabels& blocks, bool any_border) {
  Pieces pieces(matrix, blocks.marked());
  if (any_border || pieces.shared.columns.empty() || pieces.shared.rows.empty()) return pieces;
  return {matrix, blocks.labels};
}

}  // namespace

Pdlp::Pdlp(const LinearProgram& model, const LinkedLabels& blocks, Point start,
           const Settings& settings)
    : model_(model),
      settings_(settings),
      tuning_(settings.tuning),
      blocks_(model, pieces_of(model.matrix, blocks, settings.local_steps > 1U), std::move(start),
              tuning_, settings.device, settings.threads),
      first_weight_(blocks_.scaling().rows.typical / blocks_.scaling().columns.typical) {
  take_new_costs();
}

void Pdlp::take_new_costs() {
  begun_at_ = steps_;
  norms_ = {model_, settings_.cost_scale};
  blocks_.recall();
  price();
  restart({});
}

void Pdlp::price() {
  const Findings findings = blocks_.price(settings_.cost_scale);
  quality_ = quality_of(model_, findings.tally, settings_.cost_scale, norms_);
  resting_change_ = findings.resting_change.value();
  next_pricing_ =
      steps_ + std::max<std::int64_t>(tuning_.least_between_pricings,
                                      (steps_ - begun_at_) / tuning_.pricings_to_double);
}

// Blocks that the settings insist on are taken as they are. Others are joined to a size that suits
// the caches, and given up for good if their border stays heavy.
Extent Pdlp::place(const UsualMoves& usual_moves) {
  std::vector<std::size_t> sizes = blocks_.choose(usual_moves);
  if (heavy_borders_ == tuning_.heavy_borders_in_a_row) {
    blocks_.join_pieces();
    sizes = {0};
  }
  const bool as_given = settings_.local_steps.has_value();
  const bool large =
      std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) >= tuning_.min_entries_to_cut;
  const std::size_t entries = as_given ? 0 : large ? tuning_.block_entries : SIZE_MAX;
  const Extent extent = blocks_.restart(pack(sizes, entries), !(settings_.local_steps > 1U), sizes);
  const bool heavy =
      !as_given && large &&
      static_cast<double>(extent.copies) > tuning_.max_copies * static_cast<double>(extent.entries);
  heavy_borders_ = heavy ? heavy_borders_ + 1 : 0;
  return extent;
}

void Pdlp::restart(const UsualMoves& usual_moves) {
  const Extent extent = place(usual_moves);
  local_steps_ = extent.copies == 0 ? tuning_.shortest_interval
                                    : static_cast<int>(settings_.local_steps.value_or(1));
  entries_ = static_cast<double>(extent.entries);
  anchor_error_ = std::sqrt(extent.first_squared_change.value());
  error_ = kInfinity;
  restart_due_ = false;
  restarted_at_ = steps_;
  next_look_ = steps_ + tuning_.shortest_interval;
}

Round Pdlp::plan_round(bool last) {
  steps_ += local_steps_;
  work_ += local_steps_ * entries_;
  return {local_steps_, last || look_due()};
}

int Pdlp::run_round(bool last) {
  const Round round = plan_round(last);
  blocks_.advance(round);
  exchange(blocks_);
  return round.steps;
}

bool Pdlp::look(bool wanted) {
  const double before = std::exchange(error_, std::sqrt(blocks_.squared_change()));
  const auto epoch = static_cast<double>(steps_ - restarted_at_),
             all = static_cast<double>(steps_ - begun_at_);
  restart_due_ = !(error_ > tuning_.sufficient_decay * anchor_error_) ||
                 (error_ <= tuning_.necessary_decay * anchor_error_ && error_ > before) ||
                 epoch >= std::min(tuning_.long_epoch * all, tuning_.longest_epoch);
  next_look_ =
      steps_ + std::clamp<std::int64_t>((steps_ - restarted_at_) / 8, tuning_.shortest_interval,
                                        tuning_.longest_interval);
  if (!wanted && !restart_due_ && steps_ < next_pricing_) return false;
  distance_ = blocks_.read();
  price();
  return true;
}

void Pdlp::steer() {
  if (!restart_due_ && resting_change_ <= error_ * error_) return;
  adapt_weight();
  restart(blocks_.note_moves());
}

void Pdlp::adapt_weight() {
  // A side that stood still makes this infinite, and that counts: the weight sinks while the values
  // travel far, and must come back once they have arrived, or the prices would crawl for ever.
  double miss = std::log(distance_.prices.value() / distance_.values.value()) / 2;
  // With the gap closed, only a few lines are left to mend, and the movements say little of them.
  if (quality_.gap <= tuning_.closed_gap) {
    if (quality_.dual_residual < tuning_.lead * quality_.primal_residual)
      miss = std::max(miss, tuning_.least_miss_of_a_lag);
    if (quality_.primal_residual < tuning_.lead * quality_.dual_residual)
      miss = std::min(miss, -tuning_.least_miss_of_a_lag);
  }
  if (std::isnan(miss)) return;
  Scaling& scaling = blocks_.scaling();
  const double weight = scaling.rows.typical / scaling.columns.typical;
  const double wanted =
      weight *
      std::exp(tuning_.weight_gain * std::clamp(miss, -tuning_.largest_miss, tuning_.largest_miss));
  const double root = std::sqrt(std::clamp(wanted, first_weight_ / tuning_.weight_range,
                                           first_weight_ * tuning_.weight_range) /
                                weight);
  scaling.rows.typical *= root;
  scaling.columns.typical /= root;
}

}  // namespace bdd::lp
