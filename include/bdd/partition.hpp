#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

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
  std::vector<std::uint32_t> block_of;  ///< By demand site, or by node.
  std::vector<std::uint64_t> sizes;     ///< By block.
  /// Suppliers within reach of more than one block, or edges between blocks.
  std::uint64_t border_rows = 0;
  /// Of the full graph, in which two sites are joined with the number of suppliers they share.
  double modularity = 0;
  double seconds = 0;
};

/// The blocks that a solve with these options would use.
Partition partition(const TransportProblem& problem, const SolveOptions& options = {});
/// Here `auto` is `community`.
Partition partition(const EdgeList& graph, const SolveOptions& options = {});

EdgeList read_edge_list(const std::string& path);
/// Writes `id,block`, which `SolveOptions::partition` can name.
void write_partition(const std::vector<std::string>& ids, const Partition& blocks,
                     const std::string& path);

}  // namespace bdd
