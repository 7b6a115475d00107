#pragma once

#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "src/api/dealer.hpp"
#include "src/ranks/ranks.hpp"

namespace bdd::cli {

// The ranks of a batch, which all run the same command. Rank 0 deals the items and records the
// results, and solves too. A thread beside the solves keeps in touch. The calls come in this order.
class BatchTeam final : public Dealer {
 public:
  using Record = std::function<void(std::size_t index, const std::string& json)>;

  // With no ranks, this process is the whole team. `record` may be called on any thread.
  BatchTeam(Ranks* ranks, Record record);
  ~BatchTeam() override { stop_listening(); }

  bool leads() const { return ranks_ == nullptr || ranks_->rank() == 0; }
  int processes() const override { return ranks_ != nullptr ? ranks_->count() : 1; }

  // Before the input is read. Throws InputError unless all ranks see the same files.
  void assemble(const std::vector<std::string>& fingerprints);
  // Gives all ranks the list of rank 0.
  void begin(std::vector<std::uint32_t>& waiting);
  std::size_t draw(bool large, std::size_t count) override;
  void report(std::size_t index, const std::string& json);
  // Rank 0 waits for the others.
  void end();

 private:
  bool answer_next();
  void listen();
  void stop_listening();

  Ranks* ranks_;
  Record record_;
  std::mutex mutex_;  // For `ranks_`.
  std::thread listener_;
  std::atomic<bool> listening_{true};
  int ranks_at_work_ = 0;
  std::exception_ptr failure_;  // The listener's.
};

}  // namespace bdd::cli
