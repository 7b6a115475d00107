#include "src/io/sites/site_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "src/base/memory.hpp"
#include "src/io/messages.hpp"
#include "src/io/sites/id_choice.hpp"
#include "src/io/sites/id_matcher.hpp"
#include "src/io/sites/place_file.hpp"
#include "src/io/sites/place_reader.hpp"
#include "src/io/sites/row_filter.hpp"
#include "src/io/sites/totals_rows.hpp"
#include "src/model/numbers.hpp"

namespace bdd {
namespace {

class SiteReader {
 public:
  SiteReader(const SiteSource& source, const TableText& text, const TextFormat& format)
      : source_(source),
        format_(format),
        columns_(site_columns(source)),
        filter_(source.where, source.flag("where"), columns_),
        table_(text, columns_, format, source.columns),
        has_county_(table_.has(kState) && table_.has(kCounty)),
        ids_(ids_by_header(table_, source)) {
    result_.path = text.path;
    if (table_.has(kExtraCost) && !table_.has(kExtra))
      throw InputError("--supply-columns: extra_cost=HEADER needs extra=HEADER");
    if (table_.has(kNode) && !source.find_node)
      throw InputError(source.columns.flag + ": node=HEADER is for a table of links in --roads");
    if (source.places.empty()) places_.emplace(table_, text, source);
  }

  // `add_wanted` gives the ids by which another file names the rows.
  void choose_ids(const std::function<void(Names&)>& add_wanted, bool may_number) {
    if (table_.has(kId) && !table_.match(kId).guessed) return;
    Names wanted;
    add_wanted(wanted);
    ids_ = ids_by_content(table_, source_, wanted, may_number).value_or(ids_);
    table_.assign(
        kId, ids_.kind == IdChoice::Kind::column ? std::optional(ids_.position) : std::nullopt);
    if (!ids_.numbers_fit_too) return;
    warn(format_,
         fmt::format("{}: the costs are joined to the column '{}', though row numbers would fit "
                     "too; {} id={} confirms it",
                     result_.path, table_.header(kId), source_.columns.flag, table_.header(kId)));
  }

  SiteTable read() && {
    require_memory(200.0 * static_cast<double>(table_.lines_ahead()),
                   result_.path + ": reading it");
    std::uint64_t filtered = 0;
    const InvalidRows invalid = table_.for_each_row([&] {
      if (result_.site_of_row.empty() && is_acs_label_row()) return;
      result_.site_of_row.push_back(SiteTable::kLeftOut);
      result_.left_out.push_back(id_of_row());
      if (filter_.accepts(table_)) return add_site_unless_total();
      ++filtered;
    });
    if (invalid.count > 0 && result_.sites.size() == 0 && source_.skip_invalid)
      throw InputError(invalid.first + "; no valid row is left of the table");
    invalid.report(source_.skip_invalid, format_);
    if (result_.site_of_row.empty()) {
      warn(format_, result_.path + ": the table has no rows");
    } else {
      filter_.warn_of_unseen_values(result_.path, table_, format_);
    }
    if (filtered > 0 && result_.sites.size() == 0)
      throw InputError(fmt::format("{}: no row is left of the table by {} {}", result_.path,
                                   source_.flag("where"), source_.where));
    result_.numbered = ids_.kind == IdChoice::Kind::row_numbers;
    if (places_) places_->finish(result_);
    totals_.settle(result_, lines_, format_);
    note(format_, describe(filtered));
    return std::move(result_);
  }

 private:
  // Under its header, an export of the Census Bureau has a row that spells the codes out.
  bool is_acs_label_row() const {
    const std::vector<std::string>& headers = table_.headers();
    for (std::size_t k = 0; k < std::min(headers.size(), table_.fields().size()); ++k) {
      const std::string label = lower_case(table_.fields()[k]);
      if (squeezed(headers[k]) == "geoid" && (label == "geography" || label == "id")) return true;
    }
    return false;
  }

  std::string id_of_row() const {
    if (!source_.needs_ids || ids_.kind == IdChoice::Kind::row_numbers)
      return std::to_string(result_.site_of_row.size());
    return ids_.kind == IdChoice::Kind::fips_columns ? fips_code(table_, kBlockGroup)
                                                     : std::string(table_.id(kId));
  }

  void add_id() {
    std::vector<std::string>& ids = result_.sites.ids;
    if (result_.left_out.back().empty()) table_.reject(kId, "the id is missing");
    result_.site_of_row.back() = static_cast<std::uint32_t>(ids.size());
    ids.push_back(std::move(result_.left_out.back()));
    result_.left_out.pop_back();
    lines_.push_back(table_.line());
    const bool rounded = is_rounded_id(ids.back());
    if (index_.update()) {
      table_.fail(kId, fmt::format("the id '{}' is repeated; it is first on line {}{}", ids.back(),
                                   lines_[index_.find(ids.back()).value_or(0)],
                                   rounded ? std::string("; ") + kRoundedIdAdvice : ""));
    }
    if (rounded && !std::exchange(saw_rounded_id_, true))
      warn(format_,
           table_.located(fmt::format("the id is '{}'; {}", ids.back(), kRoundedIdAdvice)));
  }

  std::array<std::string_view, 3> labels_of_row() const {
    return {table_.text(kId), table_.text(kName), table_.fields()[0]};
  }

  std::optional<std::uint32_t> node_of_row() const {
    if (!source_.find_node) return std::nullopt;
    if (table_.id(kNode).empty()) table_.reject(kNode, "the value is missing");
    const std::optional<std::uint32_t> node = source_.find_node(table_.id(kNode));
    if (!node)
      table_.reject(kNode, fmt::format("no link of the roads has the node '{}'",
                                       shortened(table_.id(kNode))));
    return node;
  }

  void add_site() {
    Shape shape = places_ ? places_->read() : Shape();
    const double amount =
        source_.amount_for_all ? *source_.amount_for_all : table_.number(kAmount, amount_fault);
    const auto amount_or_none = [&](std::size_t column) {
      return table_.text(column).empty() && (!table_.has(column) || table_.reaches(column))
                 ? 0
                 : table_.number(column, amount_fault);
    };
    const double least = amount_or_none(kLeastLoad), extra = amount_or_none(kExtra);
    const double extra_cost = extra > 0 && table_.has(kExtraCost)
                                  ? table_.number(kExtraCost, amount_fault)
                                  : amount_or_none(kExtraCost);
    const std::optional<std::uint32_t> node = node_of_row();
    add_id();
    if (node) result_.nodes.push_back(*node);
    if (table_.has(kLeastLoad)) result_.rules.least_loads.push_back(least);
    if (table_.has(kExtra)) result_.rules.extra.push_back(extra);
    if (table_.has(kExtraCost)) result_.rules.extra_costs.push_back(extra_cost);
    if (table_.has(kGroup)) result_.rules.groups.emplace_back(table_.id(kGroup));
    Sites& sites = result_.sites;
    const std::size_t site = sites.size();
    sites.amounts.push_back(amount * source_.scale + 0.0);  // Turns -0 into 0.
    if (places_) sites.places.push_back(shape.centre);
    if (!shape.outline.empty()) {
      sites.outlines.resize(site);
      sites.outlines.push_back(std::move(shape.outline));
    }
    if (table_.has(kName) && table_.header(kName) != table_.header(kId))
      sites.names.emplace_back(table_.id(kName));
    if (table_.has(kRegion)) {
      sites.regions.emplace_back(table_.id(kRegion));
    } else if (has_county_) {
      sites.regions.push_back(fips_code(table_, kCounty));
    }
    for (const std::string_view label : labels_of_row()) totals_.see(site, label);
  }

  // A totals row often has no place or no id.
  void add_site_unless_total() try { add_site(); } catch (const TableReader::Rejection&) {
    const std::array<std::string_view, 3> labels = labels_of_row();
    const auto label = std::find_if(labels.begin(), labels.end(), is_totals_label);
    if (label == labels.end()) throw;
    warn(format_, table_.located(fmt::format(
                      "'{}' looks like a total and is no valid site, so it is left out", *label)));
  }

  std::string describe(std::uint64_t filtered) const {
    std::vector<std::string> used;
    if (table_.has(kId)) used.push_back(table_.mapping({kId}));
    if (!source_.amount_for_all) used.push_back(table_.mapping({kAmount}));
    if (places_ && !places_->describe().empty()) used.push_back(places_->describe());
    for (const std::size_t column : {kRegion, kLeastLoad, kExtra, kExtraCost, kGroup, kNode}) {
      if (table_.has(column)) used.push_back(table_.mapping({column}));
    }
    return fmt::format("{}: {} sites{}{}{}{}{}", result_.path, result_.sites.size(),
                       filtered > 0 ? fmt::format(" ({} more rows fail the filter)", filtered) : "",
                       used.empty() ? "" : ", with ", fmt::join(used, ","),
                       ids_.kind == IdChoice::Kind::fips_columns ? "; ids from the FIPS columns"
                       : result_.numbered                        ? "; row numbers as ids"
                                                                 : "",
                       has_county_ && !table_.has(kRegion) ? "; counties as regions" : "");
  }

  const SiteSource& source_;
  const TextFormat& format_;
  std::vector<Column> columns_;
  RowFilter filter_;
  TableReader table_;
  bool has_county_, saw_rounded_id_ = false;
  IdChoice ids_;
  std::optional<PlaceReader> places_;
  TotalsRows totals_;
  SiteTable result_;
  IdIndex index_{result_.sites.ids};
  std::vector<std::uint64_t> lines_;
};

template <class Item>
void erase_marked(std::vector<Item>& items, const std::vector<bool>& marked) {
  std::vector<Item> kept;
  for (std::size_t k = 0; k < items.size(); ++k) {
    if (!marked[k]) kept.push_back(std::move(items[k]));
  }
  items = std::move(kept);
}

}  // namespace

void SiteTable::leave_out(const std::vector<bool>& by_site) {
  std::uint32_t kept = 0;
  for (std::uint32_t& site : site_of_row) {
    if (site == kLeftOut) continue;
    if (by_site[site]) left_out.push_back(sites.ids[site]);
    site = by_site[site] ? kLeftOut : kept++;
  }
  if (kept == 0 && sites.size() > 0) throw InputError(path + ": no row is left of the table");
  for (auto* numbers : {&sites.amounts, &rules.least_loads, &rules.extra, &rules.extra_costs})
    erase_marked(*numbers, by_site);
  erase_marked(nodes, by_site);
  erase_marked(sites.places, by_site);
  erase_marked(sites.outlines, by_site);
  for (auto* texts : {&sites.ids, &sites.regions, &sites.names, &rules.groups})
    erase_marked(*texts, by_site);
}

SiteTable read_site_table(const SiteSource& given, const TextFormat& format) {
  SiteSource source = given;
  std::optional<PlaceFile> place_file;
  if (!source.places.empty()) {
    place_file.emplace(given, format);
    source.columns.elsewhere = place_roles();
  }
  const TableText text = open_table(source.path, format,
                                    [&](const TableText& sheet) { SiteReader(source, sheet, {}); });
  SiteReader reader(source, text, format);
  if (source.add_cost_ids) {
    reader.choose_ids(source.add_cost_ids, !place_file);
  } else if (place_file) {
    reader.choose_ids([&](Names& ids) { place_file->add_ids(ids); }, false);
  }
  SiteTable table = std::move(reader).read();
  if (place_file) place_file->join(table);
  return table;
}

}  // namespace bdd
