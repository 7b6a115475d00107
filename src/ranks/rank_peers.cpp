#include "src/ranks/rank_peers.hpp"

#include "src/ranks/orders.hpp"

namespace bdd {

Peers::Common RankPeers::link(const std::vector<std::uint32_t>& line_of_copy, std::size_t lines) {
  std::vector<std::uint32_t> copies_of(lines, 0);
  own_lines_.clear();
  for (const std::uint32_t line : line_of_copy) {
    if (copies_of[line]++ == 0) own_lines_.push_back(line);
  }
  ranks_.send(0, Message::of(own_lines_));
  if (is_first()) appoint_keepers(lines);
  Message appointed = ranks_.receive(0);
  keeper_of_.assign(lines, kNobody);
  appointed.take_back(own_lines_, keeper_of_);

  std::vector<Common> by_keeper(count_);
  with_several_copies_ = 0;
  for (const std::uint32_t line : own_lines_) {
    const int keeper = keeper_of_[line];
    if (keeper != kNobody) by_keeper[keeper].lines.push_back(line);
    if (keeper == kNobody ? copies_of[line] > 1 : keeper == ranks_.rank()) ++with_several_copies_;
  }
  for (std::uint32_t copy = 0; copy < line_of_copy.size(); ++copy) {
    const int keeper = keeper_of_[line_of_copy[copy]];
    if (keeper != kNobody) by_keeper[keeper].copies.push_back(copy);
  }
  Common all;
  keepers_.clear();
  for (int keeper = 0; keeper < count_; ++keeper) {
    const Common& kept = by_keeper[keeper];
    if (kept.lines.empty()) continue;
    keepers_.push_back({keeper, kept.copies.size()});
    all.copies.insert(all.copies.end(), kept.copies.begin(), kept.copies.end());
    all.lines.insert(all.lines.end(), kept.lines.begin(), kept.lines.end());
    Message message;
    message.put_picked(line_of_copy, kept.copies);
    ranks_.send(keeper, std::move(message));
  }
  meet_clients(appointed.take<std::vector<int>>(), lines);
  ranks_.flush();
  return all;
}

// A line's holders take turns at keeping runs of lines. Each rank is told the keepers of its lines,
// and its clients.
void RankPeers::appoint_keepers(std::size_t lines) {
  constexpr std::uint32_t kLinesInATurn = 64;
  lines_of_rank_.resize(count_);
  holders_of_.assign(lines, 0);
  for (int rank = 0; rank < count_; ++rank) {
    ranks_.receive(rank).take_into(lines_of_rank_[rank]);
    for (const std::uint32_t line : lines_of_rank_[rank]) ++holders_of_[line];
  }
  std::vector<int> keeper_of(lines, kNobody);
  std::vector<std::uint32_t> passed(lines, 0);
  for (int rank = 0; rank < count_; ++rank) {
    for (const std::uint32_t line : lines_of_rank_[rank]) {
      if (holders_of_[line] > 1 && passed[line]++ == line / kLinesInATurn % holders_of_[line])
        keeper_of[line] = rank;
    }
  }
  std::vector<std::vector<int>> clients_of(count_);
  for (int rank = 0; rank < count_; ++rank) {
    for (const std::uint32_t line : lines_of_rank_[rank]) {
      if (keeper_of[line] == kNobody) continue;
      std::vector<int>& clients = clients_of[keeper_of[line]];
      if (clients.empty() || clients.back() != rank) clients.push_back(rank);
    }
  }
  for (int rank = 0; rank < count_; ++rank) {
    Message message;
    message.put_picked(keeper_of, lines_of_rank_[rank]);
    message.put(clients_of[rank]);
    ranks_.send(rank, std::move(message));
  }
}

// A client expects its sums in the order in which their lines first come among its terms.
void RankPeers::meet_clients(const std::vector<int>& ranks, std::size_t lines) {
  constexpr auto kNoSlot = ~std::uint32_t{0};
  std::vector<std::uint32_t> slot_of(lines, kNoSlot);
  std::vector<int> last_client_of_slot;
  clients_.clear();
  for (const int rank : ranks) {
    Client& client = clients_.emplace_back(Client{rank, {}, {}});
    for (const std::uint32_t line : ranks_.receive(rank).take<std::vector<std::uint32_t>>()) {
      std::uint32_t& slot = slot_of[line];
      if (slot == kNoSlot) {
        slot = static_cast<std::uint32_t>(last_client_of_slot.size());
        last_client_of_slot.push_back(kNobody);
      }
      client.slot_of_term.push_back(slot);
      if (std::exchange(last_client_of_slot[slot], rank) != rank) client.slots.push_back(slot);
    }
  }
  slots_ = last_client_of_slot.size();
}

template <class Number>
std::vector<Number> RankPeers::sums_of(const std::vector<Number>& terms) {
  const Number* next = terms.data();
  for (const Keeper& keeper : keepers_) {
    Message message;
    message.put_list(std::exchange(next, next + keeper.copies), keeper.copies);
    ranks_.send(keeper.rank, std::move(message));
  }
  std::vector<Number> totals(slots_, 0);
  for (const Client& client : clients_) {
    Message message = ranks_.receive(client.rank);
    const auto [theirs, count] = message.take_list<Number>();
    for (std::size_t k = 0; k < count; ++k) totals[client.slot_of_term[k]] += theirs[k];
  }
  for (const Client& client : clients_) {
    Message message;
    message.put_picked(totals, client.slots);
    ranks_.send(client.rank, std::move(message));
  }
  std::vector<Number> sums;
  for (const Keeper& keeper : keepers_) {
    Message message = ranks_.receive(keeper.rank);
    const auto [theirs, count] = message.take_list<Number>();
    sums.insert(sums.end(), theirs, theirs + count);
  }
  ranks_.flush();
  return sums;
}

template std::vector<float> RankPeers::sums_of(const std::vector<float>&);
template std::vector<double> RankPeers::sums_of(const std::vector<double>&);

void RankPeers::agree(std::vector<float>& by_line) {
  if (is_first()) {
    for (int rank = 1; rank < count_; ++rank)
      ranks_.receive(rank).take_back(lines_of_rank_[rank], by_line);
    return send_to_others(ranks_, count_, Message::of(by_line));
  }
  Message message;
  message.put_picked(by_line, own_lines_);
  ranks_.send(0, std::move(message));
  ranks_.receive(0).take_into(by_line);
}

void RankPeers::gather(std::vector<double>& by_block) {
  if (!is_first()) return ranks_.send(0, Message::of(by_block));
  for (int rank = 1; rank < count_; ++rank) {
    const auto theirs = ranks_.receive(rank).take<std::vector<double>>();
    by_block.insert(by_block.end(), theirs.begin(), theirs.end());
  }
}

}  // namespace bdd
