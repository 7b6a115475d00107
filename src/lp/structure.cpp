#include "src/lp/structure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "bdd/error.hpp"
#include "src/base/id_index.hpp"
#include "src/base/random.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/options.hpp"
#include "src/partition/bisection.hpp"
#include "src/partition/choose_partition.hpp"
#include "src/partition/group_graph.hpp"
#include "src/partition/peeling.hpp"

namespace bdd::lp {
namespace {

// The rows of each group, with long rows in pieces.
Incidence graph_incidence(const SparseMatrix& matrix, const Labels& group_of, std::uint32_t groups,
                          const Tuning& tuning) {
  const Incidence variables_of = incidence_of(matrix).transposed();
  Incidence pieces;
  pieces.row_count = groups;
  Random random(0);
  std::vector<std::uint32_t> members;
  for (std::uint32_t row = 0; row < matrix.rows; ++row) {
    members.clear();
    for (const std::uint32_t variable : variables_of.of(row)) members.push_back(group_of[variable]);
    std::sort(members.begin(), members.end());
    members.erase(std::unique(members.begin(), members.end()), members.end());
    const bool whole = members.size() <= tuning.longest_whole_row;
    for (std::size_t k = 0; k < members.size(); ++k) {
      if (!whole) std::swap(members[k], members[k + random.below(members.size() - k)]);
      pieces.rows.push_back(members[k]);
      if (k + 1 == members.size() || (!whole && k % tuning.row_piece == tuning.row_piece - 1))
        pieces.end_group();
    }
  }
  return pieces.transposed();
}

Structure numbered(std::string method, LinkedLabels blocks) {
  const std::uint32_t count = renumber(blocks.labels);
  return {std::move(method), std::move(blocks), count};
}

// Peeling knows nothing of groups or of sizes.
bool may_peel(const LinearProgram& program, const SolveOptions& options) {
  return options.partition == "auto" && program.groups.empty() && !options.max_block_size &&
         !options.min_block_size && options.resolution == 1;
}

std::optional<Structure> by_peeling(const LinearProgram& program, const SolveOptions& options) {
  std::vector<bool> is_equation(program.matrix.rows);
  for (std::size_t i = 0; i < is_equation.size(); ++i)
    is_equation[i] = program.row_lower[i] == program.row_upper[i];
  std::optional<LinkedLabels> found =
      peel(incidence_of(program.matrix), is_equation, threads_of(options));
  if (!found) return std::nullopt;
  return numbered("peeling", *std::move(found));
}

// Models are mostly written part by part, or period by period, so runs of columns share few rows
// even where no rows can be peeled off.
std::optional<Structure> in_runs(const SparseMatrix& matrix, const Tuning& tuning) {
  Labels labels(matrix.columns()), last_block(matrix.rows, kShared);
  std::size_t further_copies = 0;
  for (std::uint32_t j = 0; j < labels.size(); ++j) {
    labels[j] = static_cast<std::uint32_t>(matrix.starts[j] / tuning.block_entries);
    for_each_entry(matrix, j, [&](std::uint32_t i, double) {
      further_copies += std::exchange(last_block[i], labels[j]) < labels[j] ? 1 : 0;
    });
  }
  if (static_cast<double>(further_copies) >
      tuning.max_copies_of_runs * static_cast<double>(matrix.values.size()))
    return std::nullopt;
  return numbered("runs", {std::move(labels)});
}

}  // namespace

Structure one_block(const LinearProgram& program) {
  return numbered("none", {Labels(program.matrix.columns(), 0)});
}

Incidence incidence_of(const SparseMatrix& matrix) {
  return {matrix.rows, matrix.starts, matrix.indices};
}

VariableGroups group_variables(const LinearProgram& program) {
  VariableGroups groups;
  Names names;
  for (const std::string& name :
       program.groups.empty() ? program.all_variable_names() : program.groups) {
    groups.of_variable.push_back(names.number(name));
  }
  groups.nodes.ids = names.list();
  groups.nodes.amounts.resize(names.list().size());
  return groups;
}

Structure detect_structure(const LinearProgram& program, const LinkedLabels& given,
                           const SolveOptions& options, const Device& device, const Limits& limits,
                           const Tuning& tuning) {
  if (options.partition == "none") return one_block(program);
  if (is_dec_file(options.partition)) return numbered("file", given);
  if (options.partition == "regions" && program.groups.empty()) {
    throw InputError("--partition regions needs --groups for a linear program");
  }
  if (may_peel(program, options)) {
    if (std::optional<Structure> found = by_peeling(program, options)) return *std::move(found);
  }
  auto [nodes, group_of] = group_variables(program);
  limits.enforce();
  if (options.partition == "regions") nodes.regions = nodes.ids;
  const Incidence incidence =
      graph_incidence(program.matrix, group_of, static_cast<std::uint32_t>(nodes.size()), tuning);
  limits.enforce();
  const Chosen chosen = choose_partition(incidence, nodes, given.labels, options, device, limits);
  return numbered(chosen.method, {picked(labels_of(chosen.blocks), group_of)});
}

Structure structure_for_solve(const LinearProgram& program, const LinkedLabels& given,
                              const SolveOptions& options, const Device& device,
                              const Limits& limits, const Tuning& tuning) {
  if (options.partition != "auto" || options.method != "proximal" || options.max_block_size) {
    return detect_structure(program, given, options, device, limits, tuning);
  }
  if (options.blocks) {
    SolveOptions balanced = options;
    balanced.partition = "bisection";
    return detect_structure(program, given, balanced, device, limits, tuning);
  }
  const std::size_t entries = program.matrix.values.size();
  std::string reason = fmt::format("blocks do not pay for {} non-zeros", entries);
  if (entries >= tuning.min_entries_for_blocks) {
    limits.enforce();
    if (!may_peel(program, options))
      return detect_structure(program, given, options, device, limits, tuning);
    if (std::optional<Structure> found = by_peeling(program, options)) return *std::move(found);
    if (std::optional<Structure> found = in_runs(program.matrix, tuning)) return *std::move(found);
    reason = "no few rows or columns hold the rest together";
  }
  if (options.on_note) options.on_note("no useful structure, so solving one block: " + reason);
  return one_block(program);
}

}  // namespace bdd::lp
