#include "src/ranks/ranks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <new>
#include <string>
#include <thread>

#include "kernels/gpu.hpp"
#include "src/base/assert.hpp"
#include "src/base/limits.hpp"

namespace bdd {
namespace {

enum class News { interrupt, bad_input, bad_output, gpu_failure, other_failure };

Message news_of(const std::exception_ptr& failure) {
  const auto with = [](News news, const char* text) {
    return Message::of(news, std::string(text));
  };
  try {
    std::rethrow_exception(failure);
  } catch (const InputError& error) {
    return with(News::bad_input, error.what());
  } catch (const OutputError& error) {
    return with(News::bad_output, error.what());
  } catch (const GpuFailure& error) {
    return with(News::gpu_failure, error.what());
  } catch (const std::bad_alloc&) {
    return with(News::other_failure, "out of memory");
  } catch (const std::exception& error) {
    return with(News::other_failure, error.what());
  }
}

[[noreturn]] void throw_again(News news, const std::string& text) {
  if (news == News::bad_input) throw InputError(text);
  if (news == News::bad_output) throw OutputError(text);
  if (news == News::gpu_failure) throw GpuFailure(text);
  throw Error(text);
}

// A round's wait is far shorter than a sleep. A long one, as during the finish, must leave the
// processor to others.
void pause_after(double seconds) {
  constexpr double kSpinning = 1e-4, kYielding = 0.02, kLongestSleep = 2e-3;
  if (seconds > kYielding) {
    std::this_thread::sleep_for(
        std::chrono::duration<double>(std::min(seconds / 200, kLongestSleep)));
  } else if (seconds > kSpinning) {
    std::this_thread::yield();
  }
}

}  // namespace

template <class Done>
void Ranks::wait_until(const Done& done, bool listening) {
  constexpr std::uint64_t kPollsForOneOfNews = 16;
  if (done()) return;
  const Stopwatch watch;
  while (!done()) {
    if (listening && ++polls_ % kPollsForOneOfNews == 0) listen();
    pause_after(watch.seconds());
  }
  traffic_.wait_seconds += watch.seconds();
}

void Ranks::send(int to, Message message) {
  BDD_ASSERT(!message.bytes.empty());
  if (to == rank_) return to_self_.push_back(std::move(message));
  traffic_.bytes += message.bytes.size();
  ++traffic_.messages;
  post(to, kWork, std::move(message.bytes));
}

void Ranks::flush() {
  wait_until([&] { return all_have_left(); });
}

Message Ranks::receive(int from) {
  std::optional<Message> message;
  if (from == rank_) {
    message = std::move(to_self_.front());
    to_self_.pop_front();
  } else {
    wait_until([&] { return (message = try_receive(from)).has_value(); });
  }
  return std::move(*message);
}

std::optional<Message> Ranks::try_receive(int from) { return fetch_but_farewells(from, kWork); }

// A farewell is empty, and the last message on its channel. No rank sends one before rank 0 has.
std::optional<Message> Ranks::fetch_but_farewells(int from, Channel channel) {
  std::optional<Message> message = fetch(from, channel);
  if (message && message->bytes.empty()) ++farewells_;
  if (farewells_ > 0) throw Dismissed();
  return message;
}

void Ranks::listen() {
  if (interrupt != nullptr && *interrupt && !std::exchange(interrupt_is_known_, true)) {
    for (int to = rank_ == 0 ? 1 : 0; to < (rank_ == 0 ? count_ : 1); ++to)
      post(to, kNews, Message::of(News::interrupt).bytes);
  }
  std::optional<Message> message = fetch_but_farewells(kAnyRank, kNews);
  if (!message) return;
  if (const auto news = message->take<News>(); news != News::interrupt)
    throw_again(news, fmt::format("rank {}: {}", message->sender, message->take<std::string>()));
  if (interrupt != nullptr) *interrupt = true;
}

void Ranks::fail(const std::exception_ptr& failure) {
  try {
    post(0, kNews, news_of(failure).bytes);
    wait_until([] { return false; });
  } catch (const Dismissed&) {
    return;
  }
}

// Whatever is still under way is taken and dropped, since its sender could not end otherwise.
void Ranks::part() {
  for (int to = 0; to < count_; ++to) {
    if (to == rank_) continue;
    for (const Channel channel : {kWork, kNews}) post(to, channel, {});
  }
  const auto all_have_parted = [&] {
    for (const Channel channel : {kWork, kNews}) {
      while (const std::optional<Message> message = fetch(kAnyRank, channel))
        farewells_ += message->bytes.empty() ? 1 : 0;
    }
    return all_have_left() && farewells_ == 2 * (count_ - 1);
  };
  wait_until(all_have_parted, false);
}

}  // namespace bdd
