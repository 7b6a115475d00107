#include "src/io/sites/tableau.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/io/messages.hpp"
#include "src/io/sites/cost_file.hpp"
#include "src/io/sites/totals_rows.hpp"
#include "src/io/tables/grid.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

enum class Margin { none, supply, demand };

Margin margin_of(std::string_view label) {
  std::string name = squeezed(label.substr(0, label.find('(')));
  if (name.rfind("total", 0) == 0) name.erase(0, 5);
  for (const char* word : {"supply", "supplies", "capacity", "available", "availability"}) {
    if (name == word) return Margin::supply;
  }
  for (const char* word :
       {"demand", "demands", "required", "requirement", "requirements", "need"}) {
    if (name == word) return Margin::demand;
  }
  return Margin::none;
}

class TableauReader {
 public:
  TableauReader(const TableText& text, const TextFormat& format)
      : path_(text.path), rows_(open(text, format)) {}

  TransportProblem read() && {
    const std::size_t last = rows_.headers().size() - 1;
    const bool rows_supply = margin_of(rows_.header(last)) == Margin::supply;
    Sites &down = rows_supply ? problem_.supply : problem_.demand,
          &across = rows_supply ? problem_.demand : problem_.supply;
    Names across_ids, down_ids;
    for (std::size_t column = 1; column < last; ++column)
      add_id(across_ids, trimmed(rows_.header(column)));
    std::vector<Arc> arcs;
    while (rows_.next()) {
      if (margin_of(rows_.text(0)) == (rows_supply ? Margin::demand : Margin::supply)) {
        if (across.size() > 0) rows_.fail(fmt::format("this is a second row '{}'", rows_.text(0)));
        for (std::size_t column = 1; column < last; ++column)
          across.amounts.push_back(rows_.number(column, amount_fault) + 0.0);
        continue;
      }
      const std::uint32_t site = add_id(down_ids, rows_.id(0));
      down.amounts.push_back(rows_.number(last, amount_fault) + 0.0);
      for (std::uint32_t other = 0; other + 1 < last; ++other) {
        const double cost = cost_in(rows_, other + 1);
        arcs.push_back(rows_supply ? Arc{other, site, cost} : Arc{site, other, cost});
      }
    }
    if (across.size() == 0 || down.size() == 0) refuse(path_);
    down.ids = down_ids.list();
    across.ids = across_ids.list();
    problem_.costs.emplace(problem_.demand.size(), problem_.supply.size(), std::move(arcs));
    return std::move(problem_);
  }

 private:
  [[noreturn]] static void refuse(const std::string& path) {
    throw InputError(path +
                     ": a tableau has a grid of costs, a last column 'Supply' and a row 'Demand', "
                     "or the other way round; tables of sites go with --demand and --supply");
  }

  static TableReader open(const TableText& text, const TextFormat& format) {
    const std::optional<Grid> grid = find_grid(text);
    if (!grid) refuse(text.path);
    const std::vector<std::string> headers = grid->headers();
    if (headers.size() < 3 || margin_of(headers.back()) == Margin::none) refuse(text.path);
    // A table of sites may end in such a column too, but has no such row.
    bool has_margin_row = false;
    for (CsvRecords rows = grid->rest; !has_margin_row && rows.next();)
      has_margin_row = margin_of(rows.fields()[0]) != Margin::none;
    if (!has_margin_row) refuse(text.path);
    return {text, grid->rest, headers, 1, format};
  }

  std::uint32_t add_id(Names& ids, std::string_view id) const {
    if (id.empty()) rows_.fail("a row or column has no name");
    if (is_totals_label(id) || margin_of(id) != Margin::none)
      rows_.fail(fmt::format("'{}' is no site; take it out of the tableau", id));
    if (ids.find(id)) rows_.fail(fmt::format("the name '{}' is repeated", id));
    return ids.number(id);
  }

  std::string path_;
  TableReader rows_;
  TransportProblem problem_;
};

}  // namespace

TransportProblem read_tableau(const std::string& path, const TextFormat& given) {
  std::vector<std::string> warnings;
  const TextFormat format = keeping_warnings(given, warnings);
  const TableText text =
      open_table(path, format, [](const TableText& sheet) { TableauReader(sheet, {}); });
  TransportProblem problem = TableauReader(text, format).read();
  problem.warnings = warnings;
  return problem;
}

}  // namespace bdd
