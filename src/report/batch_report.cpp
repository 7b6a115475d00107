#include "src/report/batch_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "src/report/html.hpp"

namespace bdd::report {
namespace {

std::string number_cell(std::optional<double> number) { return number ? readable(*number) : ""; }

std::string change_cell(std::optional<double> now, std::optional<double> before) {
  if (!now || !before) return "";
  const double change = std::abs(*now - *before) <= 1e-9 * std::abs(*before) ? 0 : *now - *before;
  return (change > 0 ? "+" : "") + readable(change);
}

}  // namespace

std::string batch_html(std::vector<BatchRow> rows, const TransportResult* base) {
  rows.erase(std::remove_if(rows.begin(), rows.end(),
                            [](const BatchRow& row) { return row.status.empty(); }),
             rows.end());
  const auto count_of = [&](const char* status) {
    return readable(static_cast<double>(std::count_if(
        rows.begin(), rows.end(), [&](const BatchRow& row) { return row.status == status; })));
  };
  std::vector<Figure> shown{
      {count_of("optimal"),
       fmt::format("of {} are optimal", readable(static_cast<double>(rows.size())))},
      {count_of("infeasible"), "are infeasible"}};
  std::vector<std::vector<std::string>> cells;
  if (base == nullptr) {
    for (const BatchRow& row : rows)
      cells.push_back({row.name, row.status, number_cell(row.objective), number_cell(row.unmet)});
    return page("Batch",
                figures(shown) +
                    section("The instances",
                            table({"Instance", "Status", "Objective", "Unmet demand"}, cells)));
  }

  // With an unmet cost, the objective already weighs unmet demand against travel.
  const auto harm = [&](const BatchRow& row) {
    return std::tuple(row.status == "infeasible", row.objective.has_value(),
                      base->serve_max ? row.unmet : 0, row.objective);
  };
  std::stable_sort(rows.begin(), rows.end(),
                   [&](const BatchRow& a, const BatchRow& b) { return harm(a) > harm(b); });
  for (const BatchRow& row : rows) {
    cells.push_back({row.name, row.status, change_cell(row.objective, base->objective),
                     change_cell(row.unmet, base->unmet), number_cell(row.objective)});
  }
  shown.push_back(
      {base->objective ? readable(*base->objective) : std::string(to_string(base->status)),
       "is the objective with no change"});
  if (base->unmet) shown.push_back({readable(*base->unmet), "of demand then goes unmet"});
  return page("Scenarios", warnings_section(*base) + figures(shown) +
                               section("The scenarios, the most harmful first",
                                       table({"Scenario", "Status", "Change in the objective",
                                              "Change in unmet demand", "Objective"},
                                             cells)));
}

}  // namespace bdd::report
