#include "src/ranks/orders.hpp"

#include <algorithm>
#include <numeric>

namespace bdd {

RemoteParts::~RemoteParts() {
  for (int to = 1; to < ranks.count(); ++to) ranks.send(to, order(Order::close));
}

void send_to_others(Ranks& ranks, int end, const Message& message) {
  for (int to = 1; to < end; ++to) ranks.send(to, message);
  ranks.flush();
}

std::vector<std::size_t> runs_for_ranks(const std::vector<std::size_t>& work, int ranks) {
  const std::size_t runs = std::min<std::size_t>(ranks, work.size());
  std::size_t left = std::accumulate(work.begin(), work.end(), std::size_t{0});
  std::vector<std::size_t> starts{0};
  for (std::size_t later_runs = runs - 1, end = 0; later_runs > 0; --later_runs) {
    const std::size_t share = left / (later_runs + 1);
    std::size_t taken = work[end++];
    while (end + later_runs < work.size() && taken + work[end] / 2 < share) taken += work[end++];
    left -= taken;
    starts.push_back(end);
  }
  starts.push_back(work.size());
  return starts;
}

void note_traffic(Ranks& ranks, Summary& summary) {
  summary.ranks = ranks.count();
  if (summary.status == Status::device_error) return;  // Some may be stuck in a round.
  Traffic all = ranks.traffic();
  send_to_others(ranks, ranks.count(), order_for_rank(Order::report_traffic));
  for (int from = 1; from < ranks.count(); ++from) {
    const auto one = ranks.receive(from).take<Traffic>();
    all.bytes += one.bytes;
    all.round_bytes += one.round_bytes;
    all.round_messages += one.round_messages;
    all.wait_seconds += one.wait_seconds;
  }
  const auto rounds = static_cast<double>(std::max<std::uint64_t>(summary.rounds, 1));
  summary.bytes_per_round = static_cast<double>(all.round_bytes) / rounds;
  summary.messages_per_round = static_cast<double>(all.round_messages) / rounds;
  summary.bytes_in_all = static_cast<double>(all.bytes);
  summary.wait_seconds = all.wait_seconds / ranks.count();
}

}  // namespace bdd
