#pragma once

#include <atomic>
#include <cstdint>
#include <deque>
#include <exception>
#include <optional>

#include "src/ranks/message.hpp"

namespace bdd {

// What one rank has sent, and how long it has waited.
struct Traffic {
  std::uint64_t bytes = 0, messages = 0;
  std::uint64_t round_bytes = 0, round_messages = 0;  // The rounds' part of those.
  double wait_seconds = 0;
};

// What a wait throws once rank 0 has ended.
struct Dismissed {};

// The processes of one run, as one of them sees them. Rank 0 leads. Every wait also listens for a
// failure, an interrupt or the end, so that no rank waits for one that has given up. For one thread
// at a time.
class Ranks {
 public:
  static constexpr int kAnyRank = -1;

  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  int rank() const { return rank_; }
  int count() const { return count_; }
  int rank_on_host() const { return rank_on_host_; }

  // The message is not empty. It may not leave until `flush` or `receive`.
  void send(int to, Message message);
  void flush();
  // One rank's messages come in the order in which it sent them.
  Message receive(int from);
  std::optional<Message> try_receive(int from);
  // Passes an interrupt on. On rank 0 it throws what another rank failed with.
  void listen();

  // For a rank but the first: reports its failure, and waits until rank 0 has ended.
  void fail(const std::exception_ptr& failure);
  // The last call on every rank. That of rank 0 dismisses the others.
  void part();

  template <class Work>
  void count_as_round(const Work& work) {
    const Traffic before = traffic_;
    work();
    traffic_.round_bytes += traffic_.bytes - before.bytes;
    traffic_.round_messages += traffic_.messages - before.messages;
  }
  const Traffic& traffic() const { return traffic_; }
  std::uint64_t new_number() { return ++numbers_; }

  // If set, it rises on all ranks once it has on one.
  std::atomic<bool>* interrupt = nullptr;

 protected:
  enum Channel { kWork, kNews };

  Ranks() = default;

  int rank_ = 0, count_ = 1, rank_on_host_ = 0;

 private:
  // The transport. None of these waits for another rank to call it.
  virtual void post(int to, Channel channel, std::vector<char> bytes) = 0;
  virtual bool all_have_left() = 0;
  virtual std::optional<Message> fetch(int from, Channel channel) = 0;

  std::optional<Message> fetch_but_farewells(int from, Channel channel);
  template <class Done>
  void wait_until(const Done& done, bool listening = true);

  std::deque<Message> to_self_;
  Traffic traffic_;
  std::uint64_t numbers_ = 0, polls_ = 0;
  int farewells_ = 0;
  bool interrupt_is_known_ = false;
};

}  // namespace bdd
