// A shard is one device's blocks. Whatever the kind of problem, a round is the same three calls.
#pragma once

#include "src/base/assert.hpp"

namespace bdd {

// R in docs/method.md: how far a block's copy of a border multiplier may stray between exchanges.
constexpr float kBorderFreedom = 3;
constexpr float kBorderKeep = kBorderFreedom / (kBorderFreedom + 1);

struct Round {
  int steps = 1;
  bool keep_iterate = true;  // Otherwise the shard need not store its last PDHG iterate.
};

// All state stays on the device, and a call may return before its work is done. The public calls
// check their order, so that no backend has to.
class Shard {
 public:
  virtual ~Shard() = default;

  // Takes local PDHG steps in every block. Follows a restart, or another round.
  void advance(const Round& round) {
    BDD_ASSERT(stage_ != Stage::unstarted && stage_ != Stage::summed && round.steps > 0);
    stage_ = Stage::advanced;
    take_steps(round);
  }
  // Adds up the blocks' terms for each border row, in the order of the blocks.
  void sum_border_terms() {
    BDD_ASSERT(stage_ == Stage::advanced);
    stage_ = Stage::summed;
    add_terms();
  }
  // Turns those sums into the rows' multipliers and the blocks' shares of the rows.
  void apply_border() {
    BDD_ASSERT(stage_ == Stage::summed);
    stage_ = Stage::ready;
    apply_sums();
  }

 protected:
  // Each kind's restart calls this.
  void note_restart() {
    BDD_ASSERT(stage_ != Stage::summed);
    stage_ = Stage::ready;
  }
  bool started() const { return stage_ != Stage::unstarted; }

 private:
  enum class Stage { unstarted, ready, advanced, summed };

  virtual void take_steps(const Round& round) = 0;
  virtual void add_terms() = 0;
  virtual void apply_sums() = 0;

  Stage stage_ = Stage::unstarted;
};

}  // namespace bdd
