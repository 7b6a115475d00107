#include "src/io/results/result_folder.hpp"

#include <fmt/format.h>

#include "src/base/parse.hpp"
#include "src/io/encoding.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {

void try_result_folder(const std::string& folder, std::vector<std::string> names,
                       std::uint64_t bytes) {
  names.emplace_back("history.csv");
  OutputFolder output(folder);
  for (const std::string& name : names) output.add(name);
  output.add("summary.json").reserve(bytes + (1 << 14));
}

void add_files(OutputFolder& output, const std::vector<ExtraFile>& extras) {
  for (const auto& [name, content] : extras) output.add(name).write(content);
}

void commit_result(OutputFolder& output, const Summary& summary, const std::string& json) {
  TableWriter history(output.add("history.csv"), "round,seconds,objective,bound");
  for (const Progress& at : summary.history)
    history.row(at.round, at.seconds, at.objective, at.bound);
  output.add("summary.json").write(json);
  output.commit({"flows.csv", "by_demand.csv", "by_supply.csv", "shortage.csv",
                 "by_group_limit.csv", "variables.csv", "constraints.csv", "ray.csv",
                 "checkpoint.csv", "report.html", "by_demand.geojson", "by_supply.geojson",
                 "flows.geojson"});
}

TableReader open_result_table(const std::string& folder, const char* name,
                              const std::vector<const char*>& headers) {
  std::vector<Column> columns;
  columns.reserve(headers.size());
  for (const std::string_view header : headers) {
    columns.push_back(
        {std::string(header), true,
         header != "name" && header != "group" && header.find("id") == std::string::npos});
  }
  const std::string path = path_in(folder, name);
  return {path, read_text(path, {}), std::move(columns)};
}

std::optional<double> number_if_any(TableReader& table, std::size_t column) {
  return table.text(column).empty() ? std::nullopt : std::optional(table.number(column));
}

std::uint64_t count_in(const TableReader& table, std::size_t column, std::uint64_t below) {
  const std::optional<std::uint64_t> count = parse_count(table.text(column));
  if (!count || *count >= below)
    table.fail(column, fmt::format("'{}' is out of range", table.text(column)));
  return *count;
}

std::uint32_t position_in(const TableReader& table, std::size_t column, const Names& names) {
  const auto position = names.find(without_formula_guard(table.exact_text(column)));
  if (!position) table.fail(column, fmt::format("the instance has no '{}'", table.text(column)));
  return *position;
}

void for_each_named_row(TableReader& table, const char* file, const Names& names, Faults& faults,
                        const std::function<void(std::uint32_t)>& visit) {
  std::vector<bool> seen(names.list().size(), false);
  while (table.next()) {
    const std::uint32_t position = position_in(table, 0, names);
    if (seen[position]) table.fail(0, fmt::format("'{}' is repeated", table.text(0)));
    seen[position] = true;
    visit(position);
  }
  for (std::size_t k = 0; k < seen.size(); ++k) {
    if (!seen[k]) faults.add(fmt::format("{} lacks '{}'", file, names.list()[k]));
  }
}

std::vector<Progress> read_history(const std::string& folder) {
  std::vector<Progress> history;
  TableReader table =
      open_result_table(folder, "history.csv", {"round", "seconds", "objective", "bound"});
  while (table.next()) {
    history.push_back({count_in(table, 0, UINT64_MAX), table.number(1), number_if_any(table, 2),
                       number_if_any(table, 3)});
  }
  return history;
}

}  // namespace bdd
