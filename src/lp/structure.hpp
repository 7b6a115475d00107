#pragma once

#include <string>

#include "bdd/linear_program.hpp"
#include "src/decompose/device.hpp"
#include "src/lp/tuning.hpp"
#include "src/partition/labels.hpp"

namespace bdd::lp {

struct Structure {
  std::string method;
  LinkedLabels blocks;  // Numbered from 0.
  std::uint32_t count = 0;
};

Structure one_block(const LinearProgram& program);

// The rows of each variable.
Incidence incidence_of(const SparseMatrix& matrix);

// The nodes that a partition keeps whole: the program's groups, or else its variables.
struct VariableGroups {
  Sites nodes;
  Labels of_variable;
};
VariableGroups group_variables(const LinearProgram& program);

// The partition that the options name; `auto` is `peeling`, or where that finds no blocks
// `community`. `given` is what their partition file
// holds: by variable for a .dec file, and else by node. Throws LimitReached.
Structure detect_structure(const LinearProgram& program, const LinkedLabels& given,
                           const SolveOptions& options, const Device& device,
                           const Limits& limits = {}, const Tuning& tuning = {});

// The same, but for `proximal`, `auto` tries only `peeling` and `runs`, and only on a large model.
// Otherwise it gives one block, and says so.
Structure structure_for_solve(const LinearProgram& program, const LinkedLabels& given,
                              const SolveOptions& options, const Device& device,
                              const Limits& limits = {}, const Tuning& tuning = {});

}  // namespace bdd::lp
