#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "bdd/io.hpp"
#include "src/io/encoding.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/tables/table_writer.hpp"
#include "src/model/fit.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

constexpr const char* kCheckpoint = "checkpoint.csv";

bool holds(const std::string& folder, const char* name) {
  std::error_code absent;
  return std::filesystem::exists(path_in(folder, name), absent);
}

// Numbers by name. Names that the problem no longer has are passed over.
class Values {
 public:
  explicit Values(std::vector<std::string> names)
      : values(names.size(), 0), names_(std::move(names)) {}

  std::optional<std::uint32_t> find(const TableReader& table, std::size_t column) const {
    return names_.find(without_formula_guard(table.exact_text(column)));
  }

  // A checkpoint holds every kind of number in one table.
  void read(const std::string& folder, const char* file, const char* name, const char* value,
            const char* kind) {
    const bool checkpoint = holds(folder, kCheckpoint);
    TableReader table = checkpoint
                            ? open_result_table(folder, kCheckpoint, {"name", "value", "kind"})
                            : open_result_table(folder, file, {name, value});
    while (table.next()) {
      const std::optional<std::uint32_t> position = find(table, 0);
      if (!position || table.text(1).empty() || (checkpoint && table.text(2) != kind)) continue;
      values[*position] = table.number(1, coordinate_fault);
      ++matched;
    }
  }

  std::vector<double> values;
  std::size_t matched = 0;

 private:
  Names names_;
};

void report_matches(const std::string& folder, const Values& found, const char* kind,
                    const TextFormat& format) {
  const auto& tell = 2 * found.matched < found.values.size() ? format.on_warning : format.on_note;
  if (tell)
    tell(fmt::format("{}: the warm start knows {} of the {} {}", folder, found.matched,
                     found.values.size(), kind));
}

// Only a flow has a `supply_id`; its name is that of its demand site.
void write_state(const std::string& folder, const WarmStart& state,
                 const std::vector<std::string>& price_names,
                 const std::vector<std::string>& other_names) {
  using namespace std::string_view_literals;
  OutputFolder output(folder);
  TableWriter table(output.add(kCheckpoint), "kind,name,value,supply_id");
  for (std::size_t k = 0; k < state.prices.size(); ++k) {
    if (coordinate_fault(state.prices[k]) == nullptr)
      table.row("price"sv, price_names.at(k), state.prices[k], ""sv);
  }
  for (std::size_t k = 0; k < state.values.size(); ++k)
    table.row("value"sv, other_names.at(k), state.values[k], ""sv);
  for (const WarmStart::Flow& flow : state.flows) {
    if (amount_fault(flow.amount) == nullptr)
      table.row("flow"sv, other_names.at(flow.demand), flow.amount, price_names.at(flow.supplier));
  }
  output.commit();
}

// The demand id, the supply id and the flow, and for a checkpoint the kind of row.
TableReader open_flows(const std::string& folder, bool checkpoint) {
  if (!checkpoint)
    return open_result_table(folder, "flows.csv", {"demand_id", "supply_id", "flow"});
  const std::string path = path_in(folder, kCheckpoint);
  return {
      path, read_text(path, {}), {{"name"}, {"supply_id", false}, {"value", true, true}, {"kind"}}};
}

std::vector<double> read_group_prices(const TransportProblem& problem, const std::string& folder) {
  constexpr const char* kFile = "by_group_limit.csv";
  if (problem.rules.group_limits.empty() || !holds(folder, kFile)) return {};
  std::map<std::pair<std::string, std::string>, double> known;
  for (TableReader table = open_result_table(folder, kFile, {"supply_id", "group", "price"});
       table.next();)
    known[{std::string(table.id(0)), std::string(table.id(1))}] =
        number_if_any(table, 2).value_or(0);
  std::vector<double> prices;
  prices.reserve(problem.rules.group_limits.size());
  for (const Rules::GroupLimit& limit : problem.rules.group_limits)
    prices.push_back(known[{problem.supply.id(limit.supplier), limit.group}]);
  return prices;
}

}  // namespace

WarmStart read_warm_start(const TransportProblem& problem, const std::string& folder,
                          const TextFormat& format) {
  Values suppliers(problem.supply.all_ids());
  suppliers.read(folder, "by_supply.csv", "id", "price", "price");
  report_matches(folder, suppliers, "suppliers", format);
  WarmStart start{suppliers.values, {}, {}, read_group_prices(problem, folder)};
  const Values sites(problem.demand.all_ids());
  const bool checkpoint = holds(folder, kCheckpoint);
  for (TableReader table = open_flows(folder, checkpoint); table.has(1) && table.next();) {
    if (checkpoint && table.text(3) != "flow") continue;
    const auto site = sites.find(table, 0), supplier = suppliers.find(table, 1);
    if (site && supplier) start.flows.push_back({*site, *supplier, table.number(2, amount_fault)});
  }
  return start;
}

WarmStart read_warm_start(const LinearProgram& program, const std::string& folder,
                          const TextFormat& format) {
  Values rows(program.all_row_names()), variables(program.all_variable_names());
  rows.read(folder, "constraints.csv", "name", "dual", "price");
  variables.read(folder, "variables.csv", "name", "value", "value");
  report_matches(folder, rows, "rows", format);
  return {std::move(rows.values), {}, std::move(variables.values)};
}

void write_checkpoint(const TransportProblem& problem, const WarmStart& state,
                      const std::string& folder) {
  require_fit(problem, state);
  write_state(folder, state, problem.supply.all_ids(), problem.demand.all_ids());
}

void write_checkpoint(const LinearProgram& program, const WarmStart& state,
                      const std::string& folder) {
  require_fit(program, state);
  write_state(folder, state, program.all_row_names(), program.all_variable_names());
}

}  // namespace bdd
