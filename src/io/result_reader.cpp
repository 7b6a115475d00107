#include <fmt/format.h>

#include <cmath>
#include <filesystem>

#include "bdd/io.hpp"
#include "kernels/portable.hpp"
#include "src/io/encoding.hpp"
#include "src/io/flow_totals.hpp"
#include "src/io/summary_json.hpp"
#include "src/io/table_reader.hpp"
#include "src/io/table_writer.hpp"
#include "src/model/faults.hpp"
#include "src/model/id_index.hpp"
#include "src/model/parse.hpp"

namespace bdd {
namespace {

class Side {
 public:
  explicit Side(const Sites& sites) : sites(sites), ids_(sites.all_ids()), index_(ids_) {
    index_.update();
  }

  std::uint32_t site_in(const TableReader& table, std::size_t column) const {
    const auto site = index_.find(without_formula_guard(table.exact_text(column)));
    if (!site) table.fail(column, fmt::format("the instance has no '{}'", table.text(column)));
    return *site;
  }

  const Sites& sites;

 private:
  std::vector<std::string> ids_;
  IdIndex index_;
};

std::optional<double> number_if_any(TableReader& table, std::size_t column) {
  return table.text(column).empty() ? std::nullopt : std::optional(table.number(column));
}

std::uint64_t count_in(const TableReader& table, std::size_t column, std::uint64_t below) {
  const std::optional<std::uint64_t> count = parse_count(table.text(column));
  if (!count || *count >= below) {
    table.fail(column, fmt::format("'{}' is out of range", table.text(column)));
  }
  return *count;
}

class ResultReader {
 public:
  ResultReader(const TransportProblem& problem, const std::string& folder)
      : problem_(problem),
        folder_(folder),
        demand_(problem.demand),
        supply_(problem.supply),
        result_(read_summary(path_in(folder, "summary.json"))) {}

  StoredResult read() && {
    read_flows();
    const FlowTotals totals(problem_, result_.flows);
    read_demand(totals);
    read_supply(totals);
    read_history();
    if (result_.shortage) read_shortage(*result_.shortage);
    return {std::move(result_), faults_.list()};
  }

 private:
  TableReader open(const char* name, const std::vector<const char*>& headers) const {
    std::vector<Column> columns;
    columns.reserve(headers.size());
    for (const char* header : headers) {
      columns.push_back({header, true, std::string_view(header).find("id") == std::string::npos});
    }
    const std::string path = path_in(folder_, name);
    return {path, read_text(path, {}), std::move(columns)};
  }

  bool planned() const { return result_.status != Status::infeasible; }

  // Calls visit(table, site) on each row of a table that must list every site of a side once.
  template <class Visit>
  void for_each_site(const char* name, const std::vector<const char*>& headers, const Side& side,
                     const Visit& visit) {
    TableReader table = open(name, headers);
    std::vector<bool> seen(side.sites.size(), false);
    while (table.next()) {
      const std::uint32_t site = side.site_in(table, 0);
      if (seen[site]) table.fail(0, fmt::format("'{}' is repeated", table.text(0)));
      seen[site] = true;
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
    }
    for (std::size_t site = 0; site < seen.size(); ++site) {
      if (!seen[site]) faults_.add(fmt::format("{} lacks '{}'", name, side.sites.id(site)));
    }
  }

  void read_flows() {
    TableReader table = open("flows.csv", {"demand_id", "supply_id", "flow", "cost"});
    while (table.next()) {
      result_.flows.push_back(
          {demand_.site_in(table, 0), supply_.site_in(table, 1), table.number(2), table.number(3)});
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
          result_.block_of_site[site] = static_cast<std::uint32_t>(count_in(table, 6, kMostSites));
        });
  }

  void read_supply(const FlowTotals& totals) {
    result_.supplier_prices.resize(planned() ? problem_.supply.size() : 0);
    for_each_site("by_supply.csv", {"id", "capacity", "used", "price"}, supply_,
                  [&](TableReader& table, std::uint32_t supplier, const auto& expect) {
                    expect(2, totals.used(supplier));
                    result_.supplier_prices[supplier] = table.number(3);
                  });
  }

  void read_history() {
    TableReader table = open("history.csv", {"round", "seconds", "objective", "bound"});
    while (table.next()) {
      result_.history.push_back({count_in(table, 0, UINT64_MAX), table.number(1),
                                 number_if_any(table, 2), number_if_any(table, 3)});
    }
  }

  void read_shortage(Shortage& shortage) {
    TableReader table = open("shortage.csv", {"id", "group"});
    while (table.next()) {
      ShortGroup& group = shortage.groups[count_in(table, 1, shortage.groups.size())];
      group.demand_sites.push_back(demand_.site_in(table, 0));
    }
  }

  const TransportProblem& problem_;
  const std::string& folder_;
  Side demand_, supply_;
  TransportResult result_;
  Faults faults_;
};

}  // namespace

StoredResult read_result(const TransportProblem& problem, const std::string& folder) {
  return ResultReader(problem, folder).read();
}

}  // namespace bdd
