#include "src/io/partition_files.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "bdd/partition.hpp"
#include "src/base/id_index.hpp"
#include "src/base/parse.hpp"
#include "src/io/encoding.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {

std::vector<std::uint32_t> read_partition(const std::string& path,
                                          const std::vector<std::string>& ids) {
  constexpr std::uint32_t kUnlisted = ~std::uint32_t{0};
  IdIndex index(ids);
  index.update();
  Names blocks;
  std::vector<std::uint32_t> labels(ids.size(), kUnlisted);
  TableReader table(path, read_text(path, {}), {{"id"}, {"block"}});
  while (table.next()) {
    const auto group = index.find(without_formula_guard(table.text(0)));
    if (!group) table.fail(0, fmt::format("the instance has no '{}'", table.text(0)));
    if (labels[*group] != kUnlisted) table.fail(0, fmt::format("'{}' is repeated", table.text(0)));
    if (table.text(1).empty()) table.fail(1, "the value is missing");
    labels[*group] = blocks.number(table.text(1));
  }
  const auto unlisted = std::find(labels.begin(), labels.end(), kUnlisted);
  if (unlisted != labels.end()) {
    throw InputError(fmt::format("{}: '{}' is in no block", path, ids[unlisted - labels.begin()]));
  }
  return labels;
}

std::vector<std::string> read_groups(const LinearProgram& program, const std::string& path) {
  const Names variables(program.all_variable_names());
  std::vector<std::string> groups = variables.list();
  std::vector<bool> listed(groups.size());
  TableReader table(path, read_text(path, {}), {{"name"}, {"group"}});
  while (table.next()) {
    const std::uint32_t variable = position_in(table, 0, variables);
    if (listed[variable]) table.fail(0, fmt::format("'{}' is repeated", table.text(0)));
    if (table.text(1).empty()) table.fail(1, "the value is missing");
    listed[variable] = true;
    groups[variable] = table.text(1);
  }
  // A lone variable must not fall into a group that happens to have its name.
  for (std::size_t j = 0; j < groups.size(); ++j) groups[j] += listed[j] ? "" : " alone";
  return groups;
}

void write_partition(const std::vector<std::string>& ids, const Partition& blocks,
                     const std::string& path) {
  if (ids.size() != blocks.block_of.size()) throw InputError("the ids do not match the partition");
  OutputFile file(path);
  TableWriter table(file, "id,block");
  for (std::size_t k = 0; k < ids.size(); ++k) table.row(ids[k], std::uint64_t{blocks.block_of[k]});
  file.commit();
}

EdgeList read_edge_list(const std::string& path) {
  std::string text(read_text(path, {}).view);
  const auto is_separator = [](char c) { return c == '\t' || c == ',' || c == ';'; };
  std::replace_if(text.begin(), text.end(), is_separator, ' ');
  std::replace(text.begin(), text.end(), '"', ' ');
  std::vector<std::pair<std::uint64_t, std::uint64_t>> pairs;
  std::vector<std::uint64_t> numbers;
  for (CsvRecords lines(text, ' '); lines.next();) {
    std::vector<std::string_view> words = lines.fields();
    words.erase(std::remove(words.begin(), words.end(), ""), words.end());
    if (words[0][0] == '#' || words[0][0] == '%') continue;
    const auto from = parse_count(words[0]), to = parse_count(words.back());
    if (words.size() != 2 || !from || !to || from == to) {
      throw InputError(fmt::format(
          "{}:{}: an edge must be two different node numbers, with no weight", path, lines.line()));
    }
    pairs.emplace_back(*from, *to);
    numbers.insert(numbers.end(), {*from, *to});
  }
  if (pairs.empty()) throw InputError(path + ": the file has no edges");
  std::sort(numbers.begin(), numbers.end());
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  const auto position = [&](std::uint64_t number) {
    return std::lower_bound(numbers.begin(), numbers.end(), number) - numbers.begin();
  };
  EdgeList graph;
  for (const std::uint64_t number : numbers) graph.ids.push_back(std::to_string(number));
  for (const auto& [from, to] : pairs) graph.edges.emplace_back(position(from), position(to));
  return graph;
}

}  // namespace bdd
