#include "src/api/follow.hpp"

#include <map>

#include "src/decompose/transport_part.hpp"
#include "src/lp/rounds/program_part.hpp"

namespace bdd {
namespace {

class Follower {
 public:
  Follower(Ranks& ranks, const std::function<void()>& join_batch)
      : ranks_(ranks), join_batch_(join_batch) {}

  Message obey(Message message) {
    const auto order = message.take<Order>();
    const auto number = message.take<std::uint64_t>();
    switch (order) {
      case Order::try_card:
        return try_card(message, ranks_);
      case Order::report_traffic:
        return Message::of(ranks_.traffic());
      case Order::join_batch:
        join_batch_();
        return {};
      case Order::open_transport:
        parts_[number] = std::make_unique<TransportPart>(message, ranks_);
        return {};
      case Order::open_program:
        parts_[number] = lp::open_program_part(message, ranks_);
        return {};
      case Order::close:
        parts_.erase(number);
        return {};
      default:
        return parts_.at(number)->obey(order, message);
    }
  }

 private:
  Ranks& ranks_;
  const std::function<void()>& join_batch_;
  std::map<std::uint64_t, std::unique_ptr<RankPart>> parts_;
};

}  // namespace

void follow_rank_zero(Ranks& ranks, const std::function<void()>& join_batch) {
  try {
    Follower follower(ranks, join_batch);
    while (true) {
      Message reply = follower.obey(ranks.receive(0));
      if (!reply.bytes.empty()) ranks.send(0, std::move(reply));
      ranks.flush();
    }
  } catch (const Dismissed&) {
    return;
  } catch (const std::exception&) {
    ranks.fail(std::current_exception());
  }
}

}  // namespace bdd
