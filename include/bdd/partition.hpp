#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "bdd/linear_program.hpp"
#include "bdd/options.hpp"
#include "bdd/problem.hpp"

namespace bdd {

/// An undirected graph. An edge that is listed twice has twice the weight.
struct EdgeList {
  std::vector<std::string> ids;                                ///< Of the nodes.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;  ///< Positions in `ids`.
};

struct Partition {
  std::string method;
  std::string device;
  std::vector<std::uint32_t> block_of;  ///< By demand site, variable or node.
  std::vector<std::uint64_t> sizes;     ///< By block.
  /// The suppliers, rows or edges that more than one block touches.
  std::uint64_t border_rows = 0;
  /// Of the full graph, in which two sites are joined with the number of suppliers they share.
  double modularity = 0;
  double seconds = 0;
  /// Variables of which each block that they touch holds a copy. They put no row on the border.
  std::vector<std::uint32_t> linking_variables{};
};

/// The blocks that a solve with these options would use. The same seed gives the same blocks on any
/// number of threads. Throws as `solve` does.
Partition partition(const TransportProblem& problem, const SolveOptions& options = {});
/// For these two, `auto` is `community`, unless peeling finds a program's blocks.
Partition partition(const LinearProgram& program, const SolveOptions& options = {});
Partition partition(const EdgeList& graph, const SolveOptions& options = {});

/// Two node numbers a line; `#` and `%` start comments.
EdgeList read_edge_list(const std::string& path);
/// Writes `id,block`, which `SolveOptions::partition` can name.
void write_partition(const std::vector<std::string>& ids, const Partition& blocks,
                     const std::string& path);

/// Writes GCG's `.dec`, with the row names that `write_problem` gives an MPS file.
void write_decomposition(const LinearProgram& program, const Partition& blocks,
                         const std::string& path);
void write_decomposition(const TransportProblem& problem, const Partition& blocks,
                         const std::string& path);

}  // namespace bdd
