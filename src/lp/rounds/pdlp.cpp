#include "src/lp/rounds/pdlp.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "src/base/parallel.hpp"
#include "src/base/sum.hpp"
#include "src/decompose/exchange.hpp"

namespace bdd::lp {

namespace {

constexpr double kBytesForAWorkingEntry = 50;

// Lockstep takes one kind of border. Where there are both, linking columns stay in their own
// blocks, and put their rows on the border instead.
Pieces pieces_of(const SparseMatrix& matrix, const LinkedLabels& blocks, bool any_border) {
  Pieces pieces(matrix, blocks.marked());
  if (any_border || pieces.shared_columns.empty() || pieces.shared_rows.empty()) return pieces;
  return {matrix, blocks.labels};
}

}  // namespace

Pdlp::Pdlp(const LinearProgram& model, const LinkedLabels& blocks, Point start,
           const Settings& settings)
    : model_(model),
      settings_(settings),
      tuning_(settings.tuning),
      pieces_(pieces_of(model.matrix, blocks, settings.local_steps > 1U)),
      scaling_(model, tuning_),
      working_set_(model, tuning_, settings.threads),
      placement_(model, tuning_, settings.threads),
      shard_(settings.device.make_lp_shard()),
      point_(std::move(start)),
      first_weight_(scaling_.rows.typical / scaling_.columns.typical) {
  take_new_costs();
}

void Pdlp::take_new_costs() {
  begun_at_ = steps_;
  price();
  restart();
}

void Pdlp::price() {
  quality_ = assess(model_, point_, settings_.cost_scale, settings_.threads, pricing_);
  resting_change_ = working_set_.watch(point_, pricing_, scaling_);
  next_pricing_ =
      steps_ + std::max<std::int64_t>(tuning_.least_between_pricings,
                                      (steps_ - begun_at_) / tuning_.pricings_to_double);
}

// Blocks that the settings insist on are taken as they are. Others are joined to a size that suits
// the caches, and given up for good if their border is heavy.
void Pdlp::place() {
  const std::vector<std::size_t> sizes =
      pieces_.working_entries(model_.matrix, working_set_.columns(), settings_.threads);
  const bool as_given = settings_.local_steps.has_value();
  const bool large =
      std::accumulate(sizes.begin(), sizes.end(), std::size_t{0}) >= tuning_.min_entries_to_cut;
  const std::size_t entries = as_given ? 0 : large ? tuning_.block_entries : SIZE_MAX;
  placement_.place({point_,
                    pricing_,
                    scaling_,
                    {working_set_, pieces_, pack(sizes, entries)},
                    !(settings_.local_steps > 1U)});
  if (as_given || !large) return;
  if (static_cast<double>(placement_.copies()) >
      tuning_.max_copies * static_cast<double>(placement_.entries()))
    pieces_ = Pieces(model_.matrix, {});
}

void Pdlp::restart() {
  working_set_.choose();
  place();
  shard_->restart(placement_.layout());
  local_steps_ = placement_.copies() == 0 ? tuning_.shortest_interval
                                          : static_cast<int>(settings_.local_steps.value_or(1));
  entries_ = static_cast<double>(placement_.entries());
  // The working set grows and shrinks, and its blocks leave gaps on every thread's heap.
  if (const double change = std::abs(entries_ - entries_at_tidying_);
      change > entries_at_tidying_ / 3) {
    give_back_free_memory(static_cast<std::size_t>(kBytesForAWorkingEntry * change));
    entries_at_tidying_ = entries_;
  }
  anchor_error_ = std::sqrt(placement_.first_squared_change());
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
  shard_->advance(round);
  exchange(*shard_);
  return round.steps;
}

bool Pdlp::look(bool wanted) {
  const double before = std::exchange(error_, std::sqrt(shard_->squared_change()));
  const auto epoch = static_cast<double>(steps_ - restarted_at_),
             all = static_cast<double>(steps_ - begun_at_);
  restart_due_ = !(error_ > tuning_.sufficient_decay * anchor_error_) ||
                 (error_ <= tuning_.necessary_decay * anchor_error_ && error_ > before) ||
                 epoch >= std::min(tuning_.long_epoch * all, tuning_.longest_epoch);
  next_look_ =
      steps_ + std::clamp<std::int64_t>((steps_ - restarted_at_) / 8, tuning_.shortest_interval,
                                        tuning_.longest_interval);
  if (!wanted && !restart_due_ && steps_ < next_pricing_) return false;
  sample_ = shard_->sample();
  distance_ = placement_.read(sample_, point_);
  price();
  return true;
}

void Pdlp::steer() {
  if (!restart_due_ && resting_change_ <= error_ * error_) return;
  adapt_steps();
  restart();
}

void Pdlp::adapt_steps() {
  for (const bool of_columns : {true, false}) {
    Reaches& reaches = of_columns ? scaling_.columns : scaling_.rows;
    reaches.follow(placement_.note_moves(sample_, of_columns, reaches), tuning_, settings_.threads);
  }
  // A side that stood still makes this infinite, and that counts: the weight sinks while the values
  // travel far, and must come back once they have arrived, or the prices would crawl for ever.
  double miss = std::log(distance_.prices / distance_.values) / 2;
  // With the gap closed, only a few lines are left to mend, and the movements say little of them.
  if (quality_.gap <= tuning_.closed_gap) {
    if (quality_.dual_residual < tuning_.lead * quality_.primal_residual)
      miss = std::max(miss, tuning_.least_miss_of_a_lag);
    if (quality_.primal_residual < tuning_.lead * quality_.dual_residual)
      miss = std::min(miss, -tuning_.least_miss_of_a_lag);
  }
  if (std::isnan(miss)) return;
  const double weight = scaling_.rows.typical / scaling_.columns.typical;
  const double wanted =
      weight *
      std::exp(tuning_.weight_gain * std::clamp(miss, -tuning_.largest_miss, tuning_.largest_miss));
  const double root = std::sqrt(std::clamp(wanted, first_weight_ / tuning_.weight_range,
                                           first_weight_ * tuning_.weight_range) /
                                weight);
  scaling_.rows.typical *= root;
  scaling_.columns.typical /= root;
}

}  // namespace bdd::lp
