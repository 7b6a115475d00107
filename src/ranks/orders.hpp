// What rank 0 asks of the others. They do nothing else.
#pragma once

#include <cstdint>
#include <vector>

#include "bdd/result.hpp"
#include "src/ranks/ranks.hpp"

namespace bdd {

// A message starts with one of these, and the number of the part that it is for, or 0.
enum class Order {
  try_card,
  report_traffic,
  join_batch,
  // For a part of either kind.
  open_transport,
  open_program,
  take_round,
  close,
  // For that of a transportation problem.
  measure,
  reprice,
  set_prices,
  supplier_use,
  iterate,
  // For that of an LP.
  hold_pieces,
  restart,
  squared_change,
  read,
  price,
  note_moves,
  choose,
  report_state,
  drift,
};

template <class... Items>
Message order_for_rank(Order order, const Items&... items) {
  return Message::of(order, std::uint64_t{0}, items...);
}

// One rank's blocks of a problem.
class RankPart {
 public:
  virtual ~RankPart() = default;
  // The reply is empty if there is none.
  virtual Message obey(Order order, Message& details) = 0;
};

// Rank 0's hold on one problem's parts, which it closes in the end. A solve may have several.
class RemoteParts {
 public:
  explicit RemoteParts(Ranks& ranks) : ranks(ranks), number_(ranks.new_number()) {}
  RemoteParts(const RemoteParts&) = delete;
  RemoteParts& operator=(const RemoteParts&) = delete;
  ~RemoteParts();

  template <class... Items>
  Message order(Order order, const Items&... items) const {
    return Message::of(order, number_, items...);
  }

  Ranks& ranks;

 private:
  std::uint64_t number_;
};

// To the ranks from 1 up to `end`.
void send_to_others(Ranks& ranks, int end, const Message& message);

// Cuts the blocks into runs of about equal work, one for each rank, or for each block if those are
// fewer. Returns the first block of each run, and then the number of blocks.
std::vector<std::size_t> runs_for_ranks(const std::vector<std::size_t>& work, int ranks);

// Asks the other ranks for theirs.
void note_traffic(Ranks& ranks, Summary& summary);

}  // namespace bdd
