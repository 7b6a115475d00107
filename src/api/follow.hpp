#pragma once

#include <functional>

#include "src/ranks/ranks.hpp"

namespace bdd {

// All that a rank but the first does: it obeys rank 0 until that ends, and reports a failure to it.
void follow_rank_zero(Ranks& ranks, const std::function<void()>& join_batch);

}  // namespace bdd
