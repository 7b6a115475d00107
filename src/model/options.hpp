#pragma once

#include "bdd/options.hpp"
#include "kernels/cpu/simd.hpp"

namespace bdd {

// Any other partition is a file.
bool is_partition_name(const std::string& text);
bool is_dec_file(const std::string& path);

SolveOptions with_default_gap(SolveOptions options);

// Zero stands for all.
inline int threads_of(const SolveOptions& options) {
  return static_cast<int>(options.threads.value_or(0));
}

// Throws InputError if this processor cannot run them.
const cpu::SimdKernels& choose_kernels(const std::string& name);

// Whoever names blocks, steps or rounds for an LP has come to see them, and gets no short cut to
// the simplex method.
bool asks_for_rounds(const SolveOptions& options);

}  // namespace bdd
