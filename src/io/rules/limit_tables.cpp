#include "src/io/rules/limit_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "src/base/portable.hpp"
#include "src/io/messages.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

const char* limit_fault(double limit) { return limit == kInfinity ? nullptr : amount_fault(limit); }

TableReader open_limits(const std::string& path, const std::vector<Column>& columns,
                        const TextFormat& format) {
  return {
      open_table(path, format, [&](const TableText& sheet) { find_header(sheet, columns, {}); }),
      columns, format};
}

class LimitReader {
 public:
  LimitReader(const TableFiles& files, const SiteTable& demand, const SiteTable& supply)
      : files_(files), demand_(demand), supply_(supply) {}

  std::vector<Rules::GroupLimit> group_limits() {
    enum { kSupplier, kGroupName, kLimit };
    Names groups;
    for (const std::string& group : demand_.table.rules.groups) {
      if (!group.empty()) groups.number(group);
    }
    warn_of_lookalikes(groups.list(), "groups", demand_.table.path, files_.format);
    const IdMatcher known(groups.list());
    TableReader table =
        open_limits(files_.group_limits,
                    {{"supply_id", true, false, "supplyid supplier supplierid dest\nid"},
                     {"group"},
                     {"limit", true, true, {}, false, true, true}},
                    files_.format);
    std::vector<Rules::GroupLimit> limits;
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint64_t> lines;
    read_rows(table, files_.group_limits, [&] {
      const auto supplier = site_in(table, kSupplier, supply_);
      const auto group = known.find(table.id(kGroupName));
      if (!group)
        table.reject(kGroupName,
                     fmt::format("no demand site is in the group '{}'; the groups are {}",
                                 shortened(table.id(kGroupName)),
                                 shortened(fmt::format("{}", fmt::join(groups.list(), ", ")))));
      const double limit = table.number(kLimit, limit_fault);
      if (!supplier) return;
      if (const auto [first, is_new] = lines.insert({{*supplier, *group}, table.line()}); !is_new)
        table.fail(fmt::format("this supplier has a limit for this group on line {} already",
                               first->second));
      if (limit < kInfinity) limits.push_back({*supplier, groups.list()[*group], limit});
    });
    return limits;
  }

  void add_forbidden() {
    std::vector<Column> columns = pair_columns();
    columns.resize(2);
    TableReader table = open_limits(files_.forbid, columns, files_.format);
    read_rows(table, files_.forbid, [&] {
      const auto site = site_in(table, kOrigin, demand_), supplier = site_in(table, kDest, supply_);
      if (site && supplier) pairs_.push_back({*site, *supplier, 0});
    });
  }

  // The costs have been read from it, so a row that names no site has been reported.
  void add_limited(const CostFile& file) {
    CostLayout layout = file.layout(demand_, supply_, files_.format);
    TableReader& table = layout.rows;
    const std::size_t first = pairs_.size();
    const InvalidRows invalid = table.for_each_row([&] {
      const auto site = demand_.ids.find(table.id(kOrigin)),
                 supplier = supply_.ids.find(table.id(kDest));
      if (!(site && *site < demand_.table.sites.size() && supplier &&
            *supplier < supply_.table.sites.size()))
        return;
      if (table.text(kPairLimit).empty() && table.reaches(kPairLimit)) return;
      try {
        const double limit = table.number(kPairLimit, limit_fault);
        if (limit < kInfinity) pairs_.push_back({*site, *supplier, limit});
      } catch (const TableReader::Rejection&) {
        pairs_.push_back({*site, *supplier, 0});  // If the row is skipped, its pair goes too.
        throw;
      }
    });
    invalid.report(files_.skip_invalid, files_.format);
    note(files_.format,
         fmt::format("{}: {} pairs have a limit", file.path(), pairs_.size() - first));
  }

  // Of a pair's limits, the lowest holds.
  std::vector<Rules::PairLimit> pair_limits() && {
    using Limit = Rules::PairLimit;
    std::sort(pairs_.begin(), pairs_.end(), [](const Limit& a, const Limit& b) {
      return std::tie(a.demand, a.supplier, a.limit) < std::tie(b.demand, b.supplier, b.limit);
    });
    const auto same_pair = [](const Limit& a, const Limit& b) {
      return a.demand == b.demand && a.supplier == b.supplier;
    };
    pairs_.erase(std::unique(pairs_.begin(), pairs_.end(), same_pair), pairs_.end());
    return std::move(pairs_);
  }

 private:
  template <class Read>
  void read_rows(TableReader& table, const std::string& path, const Read& read) {
    liberty_ = {};
    std::uint64_t rows = 0;
    const InvalidRows invalid = table.for_each_row([&] {
      ++rows;
      read();
    });
    if (rows > 0 && invalid.count == rows && files_.skip_invalid)
      throw InputError(invalid.first + "; no valid row is left of the table");
    invalid.report(files_.skip_invalid, files_.format);
    if (rows == 0) warn(files_.format, path + ": the table has no rows");
    liberty_.report(path, files_.format);
    note(files_.format, fmt::format("{}: {} rows", path, rows - invalid.count));
  }

  // Empty for a site that was left out.
  std::optional<std::uint32_t> site_in(const TableReader& table, std::size_t column,
                                       const CostSide& side) {
    const std::string_view id = table.id(column);
    if (id.empty()) table.reject(column, "the id is missing");
    const auto site = side.ids.find(id, &liberty_);
    if (!site)
      table.reject(column,
                   fmt::format("'{}' is not an id in {}{}", shortened(id), side.table.path,
                               is_rounded_id(id) ? std::string("; ") + kRoundedIdAdvice : ""));
    return *site < side.table.sites.size() ? site : std::nullopt;
  }

  const TableFiles& files_;
  CostSide demand_, supply_;
  IdMatcher::Liberty liberty_;
  std::vector<Rules::PairLimit> pairs_;
};

}  // namespace

Rules read_rules(const TableFiles& files, const std::vector<CostFile>& costs,
                 const SiteTable& demand, const SiteTable& supply) {
  Rules rules = supply.rules;
  rules.groups = demand.rules.groups;
  rules.extra_budget = files.extra_budget;
  if (files.capacity_scale != 1 && rules.matter())
    warn(files.format,
         "--capacity-scale multiplies the capacities alone, and no least load or extra capacity");
  const bool has_limits = !costs.empty() && costs.front().has_limits();
  if (!has_limits && files.group_limits.empty() && files.forbid.empty()) return rules;
  LimitReader reader(files, demand, supply);
  if (!files.group_limits.empty()) {
    if (rules.groups.empty() && demand.sites.size() > 0)
      throw InputError("--group-limits needs --demand-columns group=HEADER");
    rules.group_limits = reader.group_limits();
  }
  if (!files.forbid.empty()) reader.add_forbidden();
  for (std::size_t k = 0; has_limits && k < costs.size(); ++k) reader.add_limited(costs[k]);
  rules.pair_limits = std::move(reader).pair_limits();
  return rules;
}

}  // namespace bdd
