#include "src/lp/rounds/all_blocks.hpp"

#include <numeric>

namespace bdd::lp {

AllBlocks::AllBlocks(const LinearProgram& model, const Tuning& tuning, const Device& device,
                     int threads)
    : model_(model), tuning_(tuning), device_(device), own_(model, tuning, device, threads) {}

template <class... Items>
void AllBlocks::tell(Order order, const Items&... items) const {
  if (busy_far_ > 0) send_to_others(parts_->ranks, busy_far_ + 1, parts_->order(order, items...));
}

// Leaves rank 0's blocks in the cut.
void AllBlocks::deal_out(Placement::Input& input, const std::vector<std::size_t>& entries) {
  Ranks& ranks = *device_.ranks();
  if (!parts_) {
    parts_.emplace(ranks);
    peers_.emplace(ranks);
  }
  const std::vector<std::uint32_t> starts = input.cut.block_starts;
  std::vector<std::size_t> work(input.cut.blocks());
  for (std::size_t b = 0; b < work.size(); ++b)
    work[b] = std::accumulate(entries.begin() + starts[b], entries.begin() + starts[b + 1],
                              std::size_t{1});
  const std::vector<std::size_t> runs = runs_for_ranks(work, ranks.count());
  const auto busy = static_cast<int>(runs.size() - 1);
  for (int rank = static_cast<int>(far_.size()) + 1; rank < busy; ++rank) {
    Message message = parts_->order(Order::open_program);
    device_.describe(message);
    message.put(tuning_);
    ranks.send(rank, std::move(message));
    far_.emplace_back(*parts_, rank);
  }
  for (int rank = busy - 1; rank >= 0; --rank) {
    input.cut.block_starts.assign(&starts[runs[rank]], &starts[runs[rank + 1]] + 1);
    if (rank > 0) far_[rank - 1].restart(model_, input, busy);
    ranks.flush();
  }
  busy_far_ = busy - 1;
  peers_->set_count(busy);
  input.cut.peers = &*peers_;
}

Extent AllBlocks::restart(Placement::Input input, const std::vector<std::size_t>& entries) {
  busy_far_ = 0;
  if (device_.ranks() != nullptr && input.cut.blocks() > 1) deal_out(input, entries);
  Extent extent = own_.restart(input);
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

Distance AllBlocks::read(Point& point) {
  tell(Order::read);
  Distance distance = own_.read(point);
  for (int k = 0; k < busy_far_; ++k) distance += far_[k].read(point);
  return distance;
}

Point AllBlocks::drift(const Point& point) const {
  tell(Order::drift);
  Point drift{std::vector<double>(point.values.size()), std::vector<double>(point.prices.size())};
  own_.placement().drift(point, drift);
  for (int k = 0; k < busy_far_; ++k) far_[k].drift(drift);
  return drift;
}

std::array<Moves, 2> AllBlocks::note_moves(Scaling& scaling) {
  tell(Order::note_moves);
  std::array moves{own_.note_moves(true, scaling.columns), own_.note_moves(false, scaling.rows)};
  for (int k = 0; k < busy_far_; ++k) {
    const auto [of_columns, of_rows] = far_[k].note_moves(scaling);
    moves[0] += of_columns;
    moves[1] += of_rows;
  }
  return moves;
}

}  // namespace bdd::lp
