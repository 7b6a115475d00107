// Partition files are read before any work starts, so that the solver itself opens no file.
#pragma once

#include "bdd/partition.hpp"
#include "src/partition/labels.hpp"

namespace bdd {

// Each is empty unless `options.partition` names a file.
Labels read_given_blocks(const TransportProblem& problem, const SolveOptions& options);
LinkedLabels read_given_blocks(const LinearProgram& program, const SolveOptions& options);
Labels read_given_blocks(const EdgeList& graph, const SolveOptions& options);

}  // namespace bdd
