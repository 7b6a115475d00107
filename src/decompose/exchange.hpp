#pragma once

#include "kernels/shard.hpp"

namespace bdd {

// Where blocks meet between restarts, for both kinds of problem and on all ranks.
inline void exchange(Shard& blocks) {
  blocks.sum_border_terms();
  blocks.apply_border();
}

}  // namespace bdd
