#include <fmt/format.h>

#include <cmath>

#include "bdd/io.hpp"
#include "src/base/portable.hpp"
#include "src/io/results/flow_totals.hpp"
#include "src/io/results/result_folder.hpp"
#include "src/io/results/summary_json.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {
namespace {

struct Side {
  explicit Side(const Sites& sites) : sites(sites), ids(sites.all_ids()) {}

  const Sites& sites;
  Names ids;
};

class ResultReader {
 public:
  ResultReader(const TransportProblem& problem, const std::string& folder)
      : problem_(problem), folder_(folder), demand_(problem.demand), supply_(problem.supply) {
    for (const std::string& id : read_summary(path_in(folder, "summary.json"), result_)) {
      const auto supplier = supply_.ids.find(id);
      if (!supplier)
        throw InputError(fmt::format("{}: the instance has no supplier '{}'", folder, id));
      if (result_.shortage) result_.shortage->unfilled_suppliers.push_back(*supplier);
    }
  }

  Stored<TransportResult> read() && {
    read_flows();
    const FlowTotals totals(problem_, result_.flows);
    read_demand(totals);
    read_supply(totals);
    if (planned() && !problem_.rules.group_limits.empty()) read_group_limits();
    result_.history = read_history(folder_);
    if (result_.shortage) read_shortage(*result_.shortage);
    return {std::move(result_), faults_.list()};
  }

 private:
  bool planned() const { return result_.status != Status::infeasible; }

  // Calls visit(table, site) on each row of a table that must list every site of a side once.
  template <class Visit>
  void for_each_site(const char* name, const std::vector<const char*>& headers, const Side& side,
                     const Visit& visit) {
    TableReader table = open_result_table(folder_, name, headers);
    for_each_named_row(table, name, side.ids, faults_, [&](std::uint32_t site) {
      const auto expect = [&](std::size_t column, std::optional<double> actual) {
        const std::optional<double> given = number_if_any(table, column);
        if (given == actual || (given && actual && std::abs(*given - *actual) <= 1e-9 * *actual)) {
          return;
        }
        faults_.add(fmt::format("{}:{}: '{}' is given as '{}', but it is {}", name, table.line(),
                                headers[column], table.text(column), actual.value_or(0)));
      };
      expect(1, side.sites.amounts[site]);
      if (planned()) visit(table, site, expect);
    });
  }

  void read_flows() {
    TableReader table =
        open_result_table(folder_, "flows.csv", {"demand_id", "supply_id", "flow", "cost"});
    while (table.next()) {
      result_.flows.push_back({position_in(table, 0, demand_.ids),
                               position_in(table, 1, supply_.ids), table.number(2),
                               table.number(3)});
    }
  }

  void read_demand(const FlowTotals& totals) {
    const std::size_t sites = planned() ? problem_.demand.size() : 0;
    result_.unmet_by_site.resize(sites);
    result_.demand_prices.resize(sites);
    result_.block_of_site.resize(sites);
    for_each_site(
        "by_demand.csv", {"id", "demand", "served", "unmet", "mean_cost", "price", "block"},
        demand_, [&](TableReader& table, std::uint32_t site, const auto& expect) {
          expect(2, totals.served(site));
          result_.unmet_by_site[site] = table.number(3);
          expect(4, totals.mean_cost(site));
          result_.demand_prices[site] = number_if_any(table, 5).value_or(kInfinity);
          result_.block_of_site[site] = static_cast<std::uint32_t>(count_in(table, 6, kMaxSites));
        });
  }

  void read_supply(const FlowTotals& totals) {
    result_.supplier_prices.resize(planned() ? problem_.supply.size() : 0);
    result_.added.resize(planned() ? problem_.rules.extra.size() : 0);
    std::vector<const char*> headers{"id", "capacity", "used", "price"};
    if (!result_.added.empty()) headers.push_back("added");
    for_each_site("by_supply.csv", headers, supply_,
                  [&](TableReader& table, std::uint32_t supplier, const auto& expect) {
                    expect(2, totals.used(supplier));
                    result_.supplier_prices[supplier] = table.number(3);
                    if (!result_.added.empty()) result_.added[supplier] = table.number(4);
                  });
  }

  // Its rows are in the order of the problem's limits.
  void read_group_limits() {
    const std::vector<Rules::GroupLimit>& limits = problem_.rules.group_limits;
    const std::vector<double> loads = group_loads(problem_, result_.flows);
    TableReader table = open_result_table(folder_, "by_group_limit.csv",
                                          {"supply_id", "group", "limit", "used", "price"});
    for (std::size_t k = 0; table.next(); ++k) {
      if (k == limits.size() || position_in(table, 0, supply_.ids) != limits[k].supplier ||
          without_formula_guard(table.exact_text(1)) != limits[k].group)
        table.fail("this is not the instance's next group limit");
      if (table.number(2) != limits[k].limit ||
          !(std::abs(table.number(3) - loads[k]) <= 1e-9 * loads[k]))
        faults_.add(fmt::format("by_group_limit.csv:{}: the limit is {}, and {} of it is used",
                                table.line(), limits[k].limit, loads[k]));
      result_.group_prices.push_back(table.number(4));
    }
  }

  void read_shortage(Shortage& shortage) {
    TableReader table = open_result_table(folder_, "shortage.csv", {"id", "group"});
    while (table.next()) {
      ShortGroup& group = shortage.groups[count_in(table, 1, shortage.groups.size())];
      group.demand_sites.push_back(position_in(table, 0, demand_.ids));
    }
  }

  const TransportProblem& problem_;
  const std::string& folder_;
  Side demand_, supply_;
  TransportResult result_;
  Faults faults_;
};

}  // namespace

Stored<TransportResult> read_result(const TransportProblem& problem, const std::string& folder) {
  return ResultReader(problem, folder).read();
}

}  // namespace bdd
