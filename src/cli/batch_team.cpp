#include "src/cli/batch_team.hpp"

#include <chrono>

#include "src/cli/console.hpp"
#include "src/ranks/orders.hpp"

namespace bdd::cli {
namespace {

enum class Request { draw, report, leave };

}  // namespace

BatchTeam::BatchTeam(Ranks* ranks, Record record)
    : ranks_(ranks != nullptr && ranks->count() > 1 ? ranks : nullptr), record_(std::move(record)) {
  // Until its first item, another rank would only repeat what rank 0 says.
  mute_log(!leads());
}

void BatchTeam::assemble(const std::vector<std::string>& fingerprints) {
  if (ranks_ == nullptr) return;
  std::string all;
  for (const std::string& fingerprint : fingerprints) all += fingerprint;
  if (leads()) {
    send_to_others(*ranks_, processes(), order_for_rank(Order::join_batch));
    send_to_others(*ranks_, processes(), Message::of(all));
  } else if (ranks_->receive(0).take<std::string>() != all) {
    throw InputError(
        "its input is not that of rank 0; a batch needs files that all ranks share, and no pipes");
  }
}

void BatchTeam::begin(std::vector<std::uint32_t>& waiting) {
  if (ranks_ == nullptr) return;
  if (leads()) {
    send_to_others(*ranks_, processes(), Message::of(waiting));
  } else {
    ranks_->receive(0).take_into(waiting);
  }
  ranks_at_work_ = processes() - 1;
  listener_ = std::thread([this] { listen(); });
}

std::size_t BatchTeam::draw(bool large, std::size_t count) {
  if (leads()) return Dealer::draw(large, count);
  const std::lock_guard lock(mutex_);
  mute_log(false);
  ranks_->send(0, Message::of(Request::draw, large, count));
  return ranks_->receive(0).take<std::size_t>();
}

void BatchTeam::report(std::size_t index, const std::string& json) {
  if (leads()) return record_(index, json);
  const std::lock_guard lock(mutex_);
  ranks_->send(0, Message::of(Request::report, index, json));
  ranks_->flush();
}

void BatchTeam::end() {
  if (ranks_ == nullptr) return;
  leads() ? listener_.join() : stop_listening();
  if (failure_) std::rethrow_exception(failure_);
  if (!leads()) ranks_->send(0, Message::of(Request::leave));
}

// Returns whether there was a request.
bool BatchTeam::answer_next() {
  const std::lock_guard lock(mutex_);
  ranks_->listen();
  std::optional<Message> message = leads() ? ranks_->try_receive(Ranks::kAnyRank) : std::nullopt;
  if (!message) return false;
  const auto request = message->take<Request>();
  if (request == Request::draw) {
    const bool large = message->take<bool>();
    ranks_->send(message->sender, Message::of(Dealer::draw(large, message->take<std::size_t>())));
    ranks_->flush();
  } else if (request == Request::report) {
    const auto index = message->take<std::size_t>();
    record_(index, message->take<std::string>());
  } else {
    --ranks_at_work_;
  }
  return true;
}

// A failure elsewhere ends this rank's solves as an interrupt would.
void BatchTeam::listen() {
  const std::chrono::microseconds pause(leads() ? 200 : 20'000);
  try {
    while (listening_ && ranks_at_work_ > 0) {
      if (!answer_next()) std::this_thread::sleep_for(pause);
    }
  } catch (...) {
    failure_ = std::current_exception();
    *ranks_->interrupt = true;
  }
}

void BatchTeam::stop_listening() {
  listening_ = false;
  if (listener_.joinable()) listener_.join();
}

}  // namespace bdd::cli
