#include "src/io/sites/place_file.hpp"

#include <fmt/format.h>

#include "src/io/messages.hpp"
#include "src/io/sites/id_choice.hpp"
#include "src/io/sites/id_matcher.hpp"
#include "src/io/sites/place_reader.hpp"

namespace bdd {

PlaceFile::PlaceFile(const SiteSource& source, const TextFormat& format)
    : source_(source), format_(format) {
  source_.amount_for_all = 0;
  source_.needs_places = true;
  source_.find_node = nullptr;
  text_ = open_table(source.places, format, [&](const TableText& text) {
    TableReader table(text, site_columns(source_), {}, map_for(text));
    PlaceReader(table, text, source_).describe();
  });
}

// The user's name for the id holds here too, if this file has such a column.
ColumnMap PlaceFile::map_for(const TableText& text) const {
  ColumnMap map = source_.columns;
  map.elsewhere = own_roles();
  try {
    find_header(text, site_columns(source_), map);
  } catch (const InputError&) {
    map.elsewhere.emplace_back("id");
  }
  return map;
}

void PlaceFile::add_ids(Names& ids) const {
  for (TableReader table(text_, site_columns(source_), format_, map_for(text_)); table.next();) {
    if (table.has(kState) && table.has(kCounty)) ids.number(bare_id(fips_code(table, kBlockGroup)));
    for (const std::string_view field : table.fields()) {
      if (field.find_first_of(".(") == std::string_view::npos) ids.number(bare_id(trimmed(field)));
    }
  }
}

void PlaceFile::join(SiteTable& table) const {
  Sites& sites = table.sites;
  TableReader rows(text_, site_columns(source_), format_, map_for(text_));
  Names wanted;
  for (const std::string& id : sites.ids) wanted.number(bare_id(id));
  const IdChoice choice =
      rows.match(kId).mapped
          ? ids_by_header(rows, source_)
          : ids_by_content(rows, source_, wanted, false).value_or(ids_by_header(rows, source_));
  if (table.numbered || choice.kind == IdChoice::Kind::row_numbers) {
    throw InputError(
        fmt::format("{} and {} have no column of ids in common; {} id=HEADER names one", table.path,
                    text_.path, source_.columns.flag));
  }
  if (choice.kind == IdChoice::Kind::column) rows.assign(kId, choice.position);

  const IdMatcher ids(sites.ids);
  IdMatcher::Liberty liberty;
  PlaceReader places(rows, text_, source_);
  std::vector<std::uint64_t> lines(sites.size(), 0);
  std::vector<bool> placeless(sites.size(), true);
  sites.places.resize(sites.size());
  InvalidRows invalid = rows.for_each_row([&] {
    const std::string id = choice.kind == IdChoice::Kind::column ? std::string(rows.id(kId))
                                                                 : fips_code(rows, kBlockGroup);
    const auto site = ids.find(id, &liberty);
    if (!site) return;
    if (lines[*site] != 0)
      rows.fail(fmt::format("the id '{}' is repeated; it is first on line {}", id, lines[*site]));
    lines[*site] = rows.line();
    Shape shape = places.read();
    placeless[*site] = false;
    sites.places[*site] = shape.centre;
    if (shape.outline.empty()) return;
    sites.outlines.resize(sites.size());
    sites.outlines[*site] = std::move(shape.outline);
  });
  for (std::size_t site = 0; site < sites.size(); ++site) {
    if (lines[site] == 0)
      invalid.add(
          fmt::format("{}: '{}' has no place in {}", table.path, sites.ids[site], text_.path));
  }
  invalid.report(source_.skip_invalid, format_);
  liberty.report(text_.path, format_);
  note(format_,
       fmt::format("{}: joined on {}, with {}", text_.path,
                   choice.kind == IdChoice::Kind::column ? rows.header(kId) : "the FIPS columns",
                   places.describe()));
  table.leave_out(placeless);
  places.finish(table);
}

}  // namespace bdd
