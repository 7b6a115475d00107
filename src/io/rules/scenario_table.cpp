#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "bdd/io.hpp"
#include "src/base/id_index.hpp"
#include "src/io/sites/id_matcher.hpp"
#include "src/io/tables/table_reader.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

using ChangeKind = Scenario::Change::Kind;
enum ScenarioColumn { kScenarioName, kChangeKind, kChangedId, kChangedValue };

ChangeKind kind_in(const TableReader& table) {
  constexpr std::string_view kNames[] = {"capacity",       "demand", "demand-scale",
                                         "capacity-scale", "radius", "unmet-cost"};
  std::string name = lower_case(table.text(kChangeKind));
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c == '_' || c == ' '; }, '-');
  const auto* found = std::find(std::begin(kNames), std::end(kNames), name);
  if (found == std::end(kNames))
    table.fail(kChangeKind, fmt::format("'{}' is none of {}", shortened(table.text(kChangeKind)),
                                        fmt::join(kNames, ", ")));
  return static_cast<ChangeKind>(found - std::begin(kNames));
}

}  // namespace

std::vector<Scenario> read_scenarios(const TransportProblem& problem, const std::string& path,
                                     const TextFormat& format) {
  const Names sites(problem.demand.all_ids()), suppliers(problem.supply.all_ids());
  const std::vector<Column> columns{{"scenario"}, {"change"}, {"id", false}, {"value", true, true}};
  TableReader table(
      open_table(path, format, [&](const TableText& sheet) { TableReader(sheet, columns).next(); }),
      columns, format);
  Names names;
  std::vector<Scenario> scenarios;
  std::set<std::tuple<std::uint32_t, ChangeKind, std::uint32_t>> seen;
  while (table.next()) {
    const std::string_view name = table.id(kScenarioName), id = table.id(kChangedId);
    if (name.empty()) table.fail(kScenarioName, "the value is missing");
    Scenario::Change change{kind_in(table), table.number(kChangedValue, amount_fault)};
    if (change.kind == ChangeKind::capacity || change.kind == ChangeKind::demand) {
      const bool of_demand = change.kind == ChangeKind::demand;
      const auto site = (of_demand ? sites : suppliers).find(id);
      if (id.empty())
        table.fail(fmt::format("'{0}' needs an id; '{0}-scale' changes all",
                               of_demand ? "demand" : "capacity"));
      if (!site)
        table.fail(kChangedId, fmt::format("there is no {} '{}'",
                                           of_demand ? "demand site" : "supplier", shortened(id)));
      change.site = *site;
    } else if (!id.empty()) {
      table.fail(kChangedId, fmt::format("'{}' takes no id", table.text(kChangeKind)));
    }
    const std::uint32_t number = names.number(name);
    if (!seen.emplace(number, change.kind, change.site).second)
      table.fail("the scenario has this change already");
    if (number == scenarios.size()) scenarios.push_back({std::string(name), {}});
    scenarios[number].changes.push_back(change);
  }
  if (scenarios.empty()) throw InputError(path + ": the table has no scenarios");
  warn_of_lookalikes(names.list(), "scenarios", path, format);
  return scenarios;
}

}  // namespace bdd
