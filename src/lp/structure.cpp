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

Structure numbered(std::string method, Labels blocks) {
  const std::uint32_t count = renumber(blocks);
  return {std::move(method), std::move(blocks), count};
}

std::size_t count_copies(const SparseMatrix& matrix, const Structure& structure) {
  const Incidence rows_of = incidence_of(matrix);
  const std::vector<bool> border = border_of(rows_of, structure.blocks);
  std::vector<std::uint32_t> last_block(matrix.rows, structure.count);
  std::size_t copies = 0;
  for (const std::uint32_t variable : members_of(structure.blocks).rows) {
    const std::uint32_t block = structure.blocks[variable];
    for (const std::uint32_t row : rows_of.of(variable)) {
      copies += border[row] && std::exchange(last_block[row], block) != block ? 1 : 0;
    }
  }
  return copies;
}

}  // namespace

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

Structure detect_structure(const LinearProgram& program, const Labels& given,
                           const SolveOptions& options, const Device& device,
                           const Tuning& tuning) {
  if (options.partition == "none") return numbered("none", Labels(program.matrix.columns(), 0));
  if (is_dec_file(options.partition)) return numbered("file", given);
  if (options.partition == "regions" && program.groups.empty()) {
    throw InputError("--partition regions needs --groups for a linear program");
  }
  auto [nodes, group_of] = group_variables(program);
  if (options.partition == "regions") nodes.regions = nodes.ids;
  const Incidence incidence =
      graph_incidence(program.matrix, group_of, static_cast<std::uint32_t>(nodes.size()), tuning);
  const Chosen chosen = choose_partition(incidence, nodes, given, options, device);
  return numbered(chosen.method, picked(labels_of(chosen.blocks), group_of));
}

Structure structure_for_solve(const LinearProgram& program, const Labels& given,
                              const SolveOptions& options, const Device& device,
                              const Tuning& tuning) {
  if (options.partition != "auto" || options.method != "proximal" || options.max_block_size) {
    return detect_structure(program, given, options, device, tuning);
  }
  if (options.blocks) {
    SolveOptions balanced = options;
    balanced.partition = "bisection";
    return detect_structure(program, given, balanced, device, tuning);
  }
  const std::size_t entries = program.matrix.values.size();
  std::string reason = fmt::format("blocks do not pay for {} non-zeros", entries);
  if (entries >= tuning.min_entries_for_blocks) {
    Structure found = detect_structure(program, given, options, device, tuning);
    const std::size_t copies = count_copies(program.matrix, found);
    if (found.count > 1 &&
        static_cast<double>(copies) <= tuning.max_copies * static_cast<double>(entries)) {
      return found;
    }
    reason = fmt::format("{} communities would need {} copies of rows", found.count, copies);
  }
  if (options.on_note) options.on_note("no useful structure, so solving one block: " + reason);
  return numbered("none", Labels(program.matrix.columns(), 0));
}

}  // namespace bdd::lp
