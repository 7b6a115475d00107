#include "src/lp/rounds/all_blocks.hpp"

#include <numeric>

namespace bdd::lp {

AllBlocks::AllBlocks(const LinearProgram& model, Pieces pieces, Point start, const Tuning& tuning,
                     const Device& device, int threads)
    : model_(model),
      tuning_(tuning),
      device_(device),
      own_(model, std::move(pieces), scaling_of(model, tuning), std::move(start), tuning, device,
           threads) {}

template <class... Items>
void AllBlocks::tell(Order order, const Items&... items) const {
  if (busy_far_ > 0) send_to_others(parts_->ranks, busy_far_ + 1, parts_->order(order, items...));
}

const WorkingSet& AllBlocks::working_set() {
  for (int k = 0; k < busy_far_; ++k) far_[k].fetch_state({});
  return own_.state().working_set;
}

void AllBlocks::recall() {
  for (; busy_far_ > 0; --busy_far_) far_[busy_far_ - 1].keep_only({});
  own_.take_charge({0, own_.pieces().count()}, true);
}

void AllBlocks::join_pieces() {
  recall();
  own_.join_pieces();
}

Findings AllBlocks::price(const CostScale& scale) {
  if (busy_far_ > 0) {
    const LineLists& shared = own_.pieces().shared;
    tell(Order::price, scale, picked(point().values, shared.columns),
         picked(point().prices, shared.rows));
  }
  Findings findings = own_.price(scale);
  for (int k = 0; k < busy_far_; ++k) {
    const Findings theirs = far_[k].findings();
    findings.tally += theirs.tally;
    findings.resting_change += theirs.resting_change;
  }
  return findings;
}

std::vector<std::size_t> AllBlocks::choose(const UsualMoves& usual_moves) {
  tell(Order::choose, usual_moves);
  std::vector<std::size_t> entries = own_.choose(usual_moves);
  for (int k = 0; k < busy_far_; ++k) {
    const std::vector<std::size_t> theirs = far_[k].working_entries();
    entries.insert(entries.end(), theirs.begin(), theirs.end());
  }
  return entries;
}

// Returns the block starts of each rank that gets any.
std::vector<std::vector<std::uint32_t>> AllBlocks::cut_into_runs(
    const std::vector<std::uint32_t>& block_starts, const std::vector<std::size_t>& entries) const {
  if (device_.ranks() == nullptr) return {block_starts};
  std::vector<std::size_t> work(block_starts.size() - 1);
  for (std::size_t b = 0; b < work.size(); ++b)
    work[b] = std::accumulate(entries.begin() + block_starts[b],
                              entries.begin() + block_starts[b + 1], std::size_t{1});
  const std::vector<std::size_t> firsts = runs_for_ranks(work, device_.ranks()->count());
  std::vector<std::vector<std::uint32_t>> runs(firsts.size() - 1);
  for (std::size_t rank = 0; rank < runs.size(); ++rank)
    runs[rank].assign(&block_starts[firsts[rank]], &block_starts[firsts[rank + 1]] + 1);
  return runs;
}

void AllBlocks::open_parts(int ranks) {
  if (!parts_) {
    parts_.emplace(*device_.ranks());
    peers_.emplace(*device_.ranks());
  }
  for (int rank = static_cast<int>(far_.size()) + 1; rank < ranks; ++rank) {
    Message message = parts_->order(Order::open_program);
    device_.describe(message);
    message.put(tuning_);
    parts_->ranks.send(rank, std::move(message));
    far_.emplace_back(*parts_, rank, model_, own_);
  }
  peers_->set_count(ranks);
}

// A piece that changes hands passes through rank 0.
Extent AllBlocks::restart(const std::vector<std::uint32_t>& block_starts, bool lockstep,
                          const std::vector<std::size_t>& entries) {
  const std::vector<std::vector<std::uint32_t>> runs = cut_into_runs(block_starts, entries);
  const auto busy = static_cast<int>(runs.size());
  for (int rank = 1; rank <= busy_far_; ++rank)
    far_[rank - 1].keep_only(rank < busy ? range_of(runs[rank]) : PieceRange{});
  busy_far_ = busy - 1;
  if (busy > 1) open_parts(busy);
  for (int rank = busy - 1; rank > 0; --rank) far_[rank - 1].restart(runs[rank], lockstep, busy);
  own_.take_charge(range_of(runs[0]), true);
  Extent extent = own_.restart(runs[0], lockstep, busy > 1 ? &*peers_ : nullptr);
  for (int k = 0; k < busy_far_; ++k) extent += far_[k].extent();
  note_restart();
  return extent;
}

void AllBlocks::take_steps(const Round& round) {
  if (busy_far_ > 0) parts_->ranks.count_as_round([&] { tell(Order::take_round, round); });
  own_.shard().advance(round);
}

void AllBlocks::add_terms() {
  const auto add = [&] { own_.shard().sum_border_terms(); };
  busy_far_ > 0 ? parts_->ranks.count_as_round(add) : add();
}

double AllBlocks::squared_change() {
  tell(Order::squared_change);
  OrderFreeSum sum = own_.squared_change();
  for (int k = 0; k < busy_far_; ++k) sum += far_[k].squared_change();
  return sum.value();
}

Distance AllBlocks::read() {
  tell(Order::read);
  Distance distance = own_.read();
  for (int k = 0; k < busy_far_; ++k) distance += far_[k].read();
  return distance;
}

Point AllBlocks::drift() const {
  tell(Order::drift);
  Point drift{std::vector<double>(point().values.size()),
              std::vector<double>(point().prices.size())};
  own_.placement().drift(point(), drift);
  for (int k = 0; k < busy_far_; ++k) far_[k].drift(drift);
  return drift;
}

UsualMoves AllBlocks::note_moves() {
  tell(Order::note_moves);
  std::array moves = own_.note_moves();
  for (int k = 0; k < busy_far_; ++k) {
    const auto [of_columns, of_rows] = far_[k].note_moves();
    moves[0] += of_columns;
    moves[1] += of_rows;
  }
  return {moves[0].root_mean_square(), moves[1].root_mean_square()};
}

}  // namespace bdd::lp
