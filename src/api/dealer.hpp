#pragma once

#include <atomic>

#include "bdd/batch.hpp"

namespace bdd {

// Hands a batch's items to whoever asks next. The small ones lie in one pile, and the large ones in
// another.
class Dealer {
 public:
  virtual ~Dealer() = default;

  // Takes so many items off a pile, and returns how many had been taken before. Any thread may ask.
  virtual std::size_t draw(bool large, std::size_t count) {
    return drawn_[large ? 1 : 0].fetch_add(count);
  }
  virtual int processes() const { return 1; }

 private:
  std::atomic<std::size_t> drawn_[2] = {0, 0};
};

// As in bdd/batch.hpp, but only what is drawn is solved, so that processes can share a batch.
void solve_batch(const std::vector<BatchItem>& items, const SolveOptions& options,
                 const OnOutcome& on_outcome, Dealer& dealer);
TransportResult solve_batch(const TransportProblem& base, const std::vector<Scenario>& scenarios,
                            const SolveOptions& options, const OnOutcome& on_outcome,
                            Dealer& dealer);

}  // namespace bdd
