#include "src/io/roads/link_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/base/memory.hpp"
#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/io/sites/cost_file.hpp"

namespace bdd {

LinkTable::LinkTable(const TableFiles& files) : files_(files) {
  const std::vector<Column> columns{
      {"from", true, false, "fromnode fromid fromnodeid origin source initnode\nu a start tail"},
      {"to", true, false, "tonode toid tonodeid dest destination target termnode\nv b end head"},
      {"cost", true, true, pair_columns()[kPairCost].aliases}};
  const ColumnMap map{files.cost_columns, "--cost-columns"};
  TableReader table(open_table(files.roads, files.format,
                               [&](const TableText& sheet) { find_header(sheet, columns, map); }),
                    columns, files.format, map);
  require_memory(120.0 * static_cast<double>(table.lines_ahead()), files.roads + ": reading it");
  Names nodes;
  std::uint64_t closed = 0;
  const InvalidRows invalid = table.for_each_row([&] {
    for (const std::size_t end : {0, 1}) {
      if (table.id(end).empty()) table.reject(end, "the node is missing");
      if (is_rounded_id(table.id(end)))
        table.fail(end, fmt::format("the node is '{}'; {}", table.id(end), kRoundedIdAdvice));
    }
    const double cost = cost_in(table, 2);
    const std::uint32_t from = nodes.number(table.id(0)), to = nodes.number(table.id(1));
    if (cost < kInfinity) network_.links.push_back({from, to, cost + 0.0});
    closed += cost < kInfinity ? 0 : 1;
  });
  invalid.report(files.skip_invalid, files.format);
  if (network_.links.empty()) throw InputError(files.roads + ": the table has no open link");
  network_.nodes = static_cast<std::uint32_t>(nodes.list().size());
  warn_of_lookalikes(nodes.list(), "nodes", files.roads, files.format);
  nodes_.emplace(nodes.take());
  const std::string header = squeezed(table.header(2));
  if (header == "minutes" || header == "seconds" || header == "miles" || header == "km")
    unit_ = header;
  note(files.format, fmt::format("{}: {} directed links between {} nodes, with {}{}", files.roads,
                                 network_.links.size(), network_.nodes, table.mapping({0, 1, 2}),
                                 closed > 0 ? fmt::format("; {} more are closed", closed) : ""));
}

RoadNetwork LinkTable::joined(const std::vector<std::uint32_t>& demand_nodes,
                              const std::vector<std::uint32_t>& supply_nodes) && {
  liberty_.report(files_.roads, files_.format);
  for (const std::uint32_t node : demand_nodes) network_.demand.push_back({node});
  for (const std::uint32_t node : supply_nodes) network_.supply.push_back({node});
  const std::vector<std::uint32_t> parts = strong_components(network_);
  std::vector<std::uint32_t> sizes(parts.size(), 0);
  for (const std::uint32_t part : parts) ++sizes[part];
  if (*std::max_element(sizes.begin(), sizes.end()) <= parts.size() / 10)
    warn(files_.format, files_.roads +
                            ": hardly any path leads back; links are directed, so a two-way road "
                            "needs a row for each way");
  return std::move(network_);
}

}  // namespace bdd
