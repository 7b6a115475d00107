#include "src/io/programs/dec_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "bdd/error.hpp"
#include "bdd/partition.hpp"
#include "src/arcs/arc_source.hpp"
#include "src/base/id_index.hpp"
#include "src/base/text.hpp"
#include "src/io/encoding.hpp"
#include "src/io/output_file.hpp"
#include "src/io/programs/program_files.hpp"
#include "src/io/text_lines.hpp"
#include "src/model/minimisation.hpp"
#include "src/model/row_blocks.hpp"
#include "src/model/row_names.hpp"

namespace bdd {
namespace {

// Blocks count from 1 here, whatever the file does.
constexpr std::uint32_t kBorder = 0, kUnlisted = ~std::uint32_t{0};

// Rows or variables, found by their own names or by those that we write.
class Listing {
 public:
  Listing(std::vector<std::string> names, char letter, const char* kind)
      : blocks(names.size(), kUnlisted),
        portable_(portable_names(names, letter)),
        own_(std::move(names)),
        kind_(kind) {}

  void assign(std::string_view name, std::uint32_t block, const TextLines& lines) {
    auto found = own_.find(name);
    if (!found) found = portable_.find(name);
    if (!found) lines.fail(fmt::format("the model has no {} '{}'", kind_, shortened(name)));
    if (blocks[*found] != kUnlisted && blocks[*found] != block) {
      lines.fail(fmt::format("the {} '{}' is in two blocks", kind_, shortened(name)));
    }
    blocks[*found] = block;
  }
  // Such a word is a name, even if it is spelled like a keyword, which writers give in capitals.
  bool awaits(std::string_view word) const {
    const auto found = own_.find(word);
    const bool capitals =
        std::none_of(word.begin(), word.end(), [](char c) { return c >= 'a' && c <= 'z'; });
    return found && blocks[*found] == kUnlisted && !capitals;
  }
  bool in_a_block(std::size_t k) const { return blocks[k] != kBorder && blocks[k] != kUnlisted; }

  std::vector<std::uint32_t> blocks;

 private:
  Names portable_, own_;
  const char* kind_;
};

enum class DecKeyword {
  flag,
  block_count,
  block_rows,
  block_variables,
  border_rows,
  border_variables
};

std::optional<DecKeyword> dec_keyword(std::string_view word) {
  static const std::map<std::string, DecKeyword> kKeywords{
      {"presolved", DecKeyword::flag},
      {"incomplete", DecKeyword::flag},
      {"consdefaultmaster", DecKeyword::flag},
      {"nblocks", DecKeyword::block_count},
      {"block", DecKeyword::block_rows},
      {"blockconss", DecKeyword::block_rows},
      {"blockcons", DecKeyword::block_rows},
      {"blockvars", DecKeyword::block_variables},
      {"blockvar", DecKeyword::block_variables},
      {"masterconss", DecKeyword::border_rows},
      {"mastercons", DecKeyword::border_rows},
      {"mastervars", DecKeyword::border_variables},
      {"mastervar", DecKeyword::border_variables},
      {"staticvars", DecKeyword::border_variables},
      {"staticvar", DecKeyword::border_variables},
      {"linkingvars", DecKeyword::border_variables},
      {"linkingvar", DecKeyword::border_variables}};
  const auto found = kKeywords.find(lower_case(word));
  return found == kKeywords.end() ? std::nullopt : std::optional(found->second);
}

void read_listings(const std::string& path, Listing& rows, Listing& variables) {
  const Bytes text = read_text(path, {});
  TextLines lines(path, text);
  std::optional<DecKeyword> last;  // If the last word was one.
  std::optional<std::uint64_t> count;
  Listing* listing = nullptr;
  std::uint32_t block = kBorder;
  while (lines.next('\\')) {
    for (const std::string_view word : lines.words()) {
      const std::optional<DecKeyword> before = std::exchange(last, std::nullopt);
      if (before == DecKeyword::block_rows || before == DecKeyword::block_variables) {
        if (!count) lines.fail("NBLOCKS must come before the first block");
        // GCG counts blocks from 1, and SCIP from 0.
        block = static_cast<std::uint32_t>(1 + lines.count(word, 0, *count));
      } else if (before == DecKeyword::block_count) {
        count = lines.count(word, 0, std::max(rows.blocks.size(), variables.blocks.size()) + 1000);
      } else if (before == DecKeyword::flag && (word == "0" || word == "1")) {
        continue;
      } else if (listing != nullptr && (listing->awaits(word) || !dec_keyword(word))) {
        listing->assign(word, block, lines);
      } else if (!(last = dec_keyword(word))) {
        lines.fail(fmt::format("'{}' is not a keyword of a .dec file", shortened(word)));
      } else if (last != DecKeyword::flag && last != DecKeyword::block_count) {
        listing =
            last == DecKeyword::block_rows || last == DecKeyword::border_rows ? &rows : &variables;
        block = kBorder;
      }
    }
  }
  if (!count) lines.fail("the file has no NBLOCKS");
}

void require_size(const Partition& blocks, std::size_t groups) {
  if (blocks.block_of.size() != groups) throw InputError("the partition is for another problem");
}

// In the form that DSP reads too.
void write_rows(const RowBlocks& rows, const std::vector<std::string>& names,
                const std::string& path, const std::vector<std::string>& linking = {}) {
  std::map<std::uint32_t, std::string> lists;
  std::string border;
  for (std::size_t row = 0; row < names.size(); ++row) {
    const std::uint32_t block = rows.all()[row];
    (block < RowBlocks::kUntouched ? lists[block] : border) += names[row] + "\n";
  }
  OutputFile file(path);
  file.write(fmt::format("PRESOLVED\n0\nNBLOCKS\n{}\n", lists.size()));
  std::size_t number = 0;
  for (const auto& [block, list] : lists) file.write(fmt::format("BLOCK {}\n{}", ++number, list));
  file.write("MASTERCONSS\n" + border);
  if (!linking.empty()) file.write(fmt::format("LINKINGVARS\n{}\n", fmt::join(linking, "\n")));
  file.commit();
}

}  // namespace

LinkedLabels read_dec(const std::string& path, const LinearProgram& program) {
  Listing rows(program.all_row_names(), 'r', "row"),
      variables(program.all_variable_names(), 'x', "variable");
  read_listings(path, rows, variables);
  std::vector<std::uint32_t> linking;
  for (std::uint32_t j = 0; j < variables.blocks.size(); ++j) {
    if (variables.in_a_block(j)) continue;
    variables.blocks[j] = kBorder;
    bool links = false;
    for_each_entry(program.matrix, j, [&](std::uint32_t i, double) {
      if (!rows.in_a_block(i)) return;
      if (!variables.in_a_block(j)) variables.blocks[j] = rows.blocks[i];
      links = links || rows.blocks[i] != variables.blocks[j];
    });
    if (links) linking.push_back(j);
  }
  return {std::move(variables.blocks), std::move(linking)};
}

std::vector<std::uint32_t> read_site_dec(const std::string& path, std::uint32_t sites,
                                         std::uint32_t suppliers) {
  Listing rows(site_row_names(sites, suppliers), 'r', "row"), variables({}, 'x', "variable");
  read_listings(path, rows, variables);
  rows.blocks.resize(sites);
  for (std::uint32_t& block : rows.blocks) block = block == kUnlisted ? kBorder : block;
  return rows.blocks;
}

void write_decomposition(const LinearProgram& program, const Partition& blocks,
                         const std::string& path) {
  validate(program);
  require_size(blocks, program.matrix.columns());
  const std::vector<std::uint32_t>& linking = blocks.linking_variables;
  for (const std::uint32_t j : linking) {
    if (j >= program.matrix.columns()) throw InputError("the partition is for another problem");
  }
  const Labels labels = LinkedLabels{blocks.block_of, linking}.marked();
  RowBlocks rows(program.matrix.rows);
  for (std::uint32_t j = 0; j < program.matrix.columns(); ++j) {
    if (labels[j] == kShared) continue;
    for_each_entry(program.matrix, j, [&](std::uint32_t i, double) { rows.touch(i, labels[j]); });
  }
  write_rows(rows, portable_names(program.all_row_names(), 'r'), path,
             picked(portable_names(program.all_variable_names(), 'x'), linking));
}

void write_decomposition(const TransportProblem& problem, const Partition& blocks,
                         const std::string& path) {
  validate(problem);
  const std::size_t sites = problem.demand.size();
  require_size(blocks, sites);
  RowBlocks rows(sites + problem.supply.size());
  const auto arcs = arcs_of(problem);
  for (std::uint32_t site = 0; site < sites; ++site) {
    const std::uint32_t block = blocks.block_of[site];
    rows.touch(site, block);
    arcs->for_each_arc(site, [&](std::uint32_t j, double) { rows.touch(sites + j, block); });
  }
  write_rows(rows, site_row_names(sites, problem.supply.size()), path);
}

}  // namespace bdd
