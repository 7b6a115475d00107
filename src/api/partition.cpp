#include "bdd/partition.hpp"

#include <algorithm>

#include "bdd/error.hpp"
#include "src/api/given_blocks.hpp"
#include "src/lp/structure.hpp"
#include "src/model/options.hpp"
#include "src/partition/bisection.hpp"
#include "src/partition/choose_partition.hpp"
#include "src/transport/blocks.hpp"

namespace bdd {
namespace {

// On one CPU thread, from the 32,000 sites of a state.
double louvain_seconds(std::size_t nodes) { return 1e-4 * static_cast<double>(nodes); }

Partition assess(const std::string& method, const Device& device, LinkedLabels blocks,
                 const Incidence& incidence, const Stopwatch& watch) {
  Labels& labels = blocks.labels;
  Partition result{method, device.name_of_worker(), {}, {}, 0, modularity(incidence, labels), 0};
  const Incidence members = members_of(labels);
  for (std::uint32_t block = 0; block < members.groups(); ++block) {
    result.sizes.push_back(members.of(block).size());
  }
  const std::vector<bool> border = border_of(incidence, blocks.marked());
  result.border_rows = std::count(border.begin(), border.end(), true);
  result.block_of = std::move(labels);
  result.linking_variables = std::move(blocks.linking);
  result.seconds = watch.seconds();
  return result;
}

// Each edge is a row that its two nodes share.
Incidence incidence_of(const EdgeList& graph) {
  if (std::max(graph.ids.size(), graph.edges.size()) > kMaxSites) {
    throw InputError("the graph has more than 2^30 nodes or edges");
  }
  Incidence ends;
  ends.row_count = static_cast<std::uint32_t>(graph.ids.size());
  for (const auto& [from, to] : graph.edges) {
    if (from == to || std::max(from, to) >= ends.row_count) {
      throw InputError("an edge must join two different nodes of the graph");
    }
    ends.rows.insert(ends.rows.end(), {from, to});
    ends.end_group();
  }
  return ends.transposed();
}

}  // namespace

Partition partition(const TransportProblem& problem, const SolveOptions& options) {
  const Stopwatch watch;
  validate(options);
  validate(problem);
  const Limits none;
  const auto arcs = arcs_of(problem, threads_of(options));
  const transport::PreparedProblem prepared(problem, *arcs, options, none);
  Device device(options, louvain_seconds(problem.demand.size()));
  const Labels given = read_given_blocks(problem, options);
  std::optional<Incidence> full;
  transport::SiteBlocks blocks = device.with_fallback(
      [&] { return transport::choose_blocks(prepared, device, given, &full); });
  if (!full) full = transport::full_incidence(prepared);
  return assess(blocks.partition, device, {std::move(blocks.block_of_site)}, *full, watch);
}

Partition partition(const LinearProgram& program, const SolveOptions& options) {
  const Stopwatch watch;
  validate(options);
  validate(program);
  Device device(options, louvain_seconds(program.cost.size()));
  const LinkedLabels given = read_given_blocks(program, options);
  lp::Structure found =
      device.with_fallback([&] { return lp::detect_structure(program, given, options, device); });
  return assess(found.method, device, std::move(found.blocks), lp::incidence_of(program.matrix),
                watch);
}

Partition partition(const EdgeList& graph, const SolveOptions& options) {
  const Stopwatch watch;
  validate(options);
  const Incidence incidence = incidence_of(graph);
  const Sites nodes{std::vector<double>(graph.ids.size(), 1), graph.ids, {}, {}};
  Device device(options, louvain_seconds(graph.ids.size()));
  const Labels given = read_given_blocks(graph, options);
  const Chosen chosen = device.with_fallback(
      [&] { return choose_partition(incidence, nodes, given, options, device); });
  return assess(chosen.method, device, {labels_of(chosen.blocks)}, incidence, watch);
}

}  // namespace bdd
