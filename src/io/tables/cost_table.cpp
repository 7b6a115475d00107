#include <fmt/format.h>

#include <algorithm>

#include "src/base/memory.hpp"
#include "src/base/portable.hpp"
#include "src/io/encoding.hpp"
#include "src/io/tables/id_matcher.hpp"
#include "src/io/tables/site_tables.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

enum CostColumn : std::size_t { kOrigin, kDest, kCost };

const char* cost_fault(double cost) { return cost == kInfinity ? nullptr : amount_fault(cost); }

// The sites of a table, and after them the rows that were left out of it.
IdMatcher all_rows(const SiteTable& table) {
  Names ids(table.sites.ids);
  for (const std::string& id : table.left_out) ids.number(id);
  return IdMatcher(ids.list());
}

class CostReader {
 public:
  CostReader(const TableFiles& files, const SiteTable& demand, const SiteTable& supply)
      : files_(files),
        demand_(demand.sites),
        supply_(supply.sites),
        text_(read_text(files.costs, files.format)),
        ids_{all_rows(demand), all_rows(supply)} {}

  CostTable read() {
    const auto lines = std::count(text_.view.begin(), text_.view.end(), '\n') + 1;
    require_memory(28.0 * static_cast<double>(lines), files_.costs + ": the cost table");
    std::vector<Arc> arcs;
    arcs.reserve(lines);
    for_each_row(files_.format, [&](const Arc& arc, const TableReader&) { arcs.push_back(arc); });
    for (const IdMatcher& ids : ids_) {
      if (!ids.warning().empty() && files_.format.on_warning)
        files_.format.on_warning(files_.costs + ": " + ids.warning());
    }
    try {
      return {demand_.size(), supply_.size(), std::move(arcs)};
    } catch (const InputError&) {
      report_repeated_pair();
      throw;
    }
  }

 private:
  template <class Visit>
  void for_each_row(const TextFormat& format, const Visit& visit) {
    TableReader table(files_.costs, text_,
                      {{"origin", true, false, "originid from fromid demandid"},
                       {"dest", true, false, "destination destid destinationid to toid supplyid"},
                       {"cost", true, true, "distance miles km minutes time traveltime duration"}},
                      format, {files_.cost_columns, "--cost-columns"});
    if (format.on_note)
      format.on_note(fmt::format("{}: {}", files_.costs, table.mapping({kOrigin, kDest, kCost})));
    table.for_each_valid_row(files_.skip_invalid, [&] {
      const std::uint32_t site = position(table, kOrigin), supplier = position(table, kDest);
      if (site < demand_.size() && supplier < supply_.size())
        visit(Arc{site, supplier, table.number(kCost, cost_fault)}, table);
    });
  }

  std::uint32_t position(const TableReader& table, CostColumn column) {
    const std::string_view id = table.id(column);
    if (id.empty()) table.reject(column, "the id is missing");
    if (const auto found = ids_[column].find_exactly(id)) return *found;
    if (const auto found = ids_[column].find_without_zeros(id)) return *found;
    const bool reversed =
        ids_[kOrigin].find_exactly(table.id(kDest)) && ids_[kDest].find_exactly(table.id(kOrigin));
    table.fail(
        column,
        fmt::format(
            "'{}' is not an id in {}{}", id, column == kOrigin ? files_.demand : files_.supply,
            reversed
                ? fmt::format(
                      "; the origin is the demand site, so try --cost-columns origin={},dest={}",
                      table.header(kDest), table.header(kOrigin))
                : ""));
  }

  // Line numbers are only worth their memory once a pair is known to be repeated.
  void report_repeated_pair() {
    std::vector<std::tuple<std::uint32_t, std::uint32_t, std::uint64_t>> rows;
    for_each_row({files_.format.encoding, files_.format.decimal, {}},
                 [&](const Arc& arc, const TableReader& table) {
                   rows.emplace_back(arc.demand, arc.supplier, table.line());
                 });
    std::sort(rows.begin(), rows.end());
    for (std::size_t k = 1; k < rows.size(); ++k) {
      const auto [site, supplier, line] = rows[k];
      if (site != std::get<0>(rows[k - 1]) || supplier != std::get<1>(rows[k - 1])) continue;
      throw InputError(fmt::format("{}:{}: the pair '{}', '{}' is repeated; it is first on line {}",
                                   files_.costs, line, demand_.ids[site], supply_.ids[supplier],
                                   std::get<2>(rows[k - 1])));
    }
  }

  const TableFiles& files_;
  const Sites &demand_, &supply_;
  Bytes text_;
  IdMatcher ids_[2];
};

}  // namespace

CostTable read_cost_table(const TableFiles& files, const SiteTable& demand,
                          const SiteTable& supply) {
  return CostReader(files, demand, supply).read();
}

}  // namespace bdd
