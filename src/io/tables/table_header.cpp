#include "src/io/tables/table_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/text.hpp"
#include "src/io/text_lines.hpp"

namespace bdd {
namespace {

constexpr std::uint64_t kMaxTitleLines = 100;
using Matches = std::vector<TableHeader::Match>;

Matches apply(const ColumnMap& map, const std::vector<Column>& columns) {
  Matches wanted;
  std::vector<std::string> roles;
  for (const Column& column : columns) {
    wanted.push_back({column.role, std::nullopt});
    if (column.mappable) roles.push_back(column.role);
  }
  CsvRecords pairs(map.text, ',');
  if (!pairs.next()) return wanted;
  for (const std::string_view pair : pairs.fields()) {
    const std::size_t equals = pair.find('=');
    const auto role =
        std::find(roles.begin(), roles.end(), lower_case(trimmed(pair.substr(0, equals))));
    if (equals == std::string_view::npos || role == roles.end()) {
      throw InputError(fmt::format("{}: '{}' must be ROLE=HEADER, with ROLE one of {}", map.flag,
                                   pair, fmt::join(roles, ", ")));
    }
    wanted[role - roles.begin()] = {std::string(trimmed(pair.substr(equals + 1))), std::nullopt,
                                    true};
  }
  return wanted;
}

// One line, read as if it were the header.
class HeaderLine {
 public:
  HeaderLine(const std::vector<std::string_view>& fields, const std::vector<Column>& columns,
             Matches wanted, const std::string& flag)
      : matches(std::move(wanted)), fields_(fields), flag_(flag) {
    for (const std::string_view field : fields) names_.push_back(lower_case(trimmed(field)));
    for (TableHeader::Match& match : matches) take_exact(match);
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (!matches[k].position && !matches[k].mapped) take_alias(columns[k], matches[k]);
      found += matches[k].position ? 1 : 0;
      if (!matches[k].position && (columns[k].required || matches[k].mapped))
        missing.push_back(matches[k].name);
    }
  }

  Matches matches;
  std::size_t found = 0;
  std::vector<std::string> missing;
  std::string doubt;

 private:
  void take_exact(TableHeader::Match& match) {
    const std::string name = lower_case(match.name);
    const auto first = std::find(names_.begin(), names_.end(), name);
    if (first == names_.end()) return;
    if (std::count(first, names_.end(), name) > 1)
      doubt = fmt::format("two columns are named '{}'", match.name);
    match.position = first - names_.begin();
    match.name = trimmed(fields_[*match.position]);
  }

  void take_alias(const Column& column, TableHeader::Match& match) {
    const auto is_filler = [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; };
    for (TextLines aliases("", column.aliases); aliases.next();) {
      for (const std::string_view alias : aliases.words()) {
        for (std::size_t field = 0; field < names_.size(); ++field) {
          std::string name = names_[field].substr(0, 2 * alias.size() + 8);
          name.erase(std::remove_if(name.begin(), name.end(), is_filler), name.end());
          const auto holds_it = [&](const TableHeader::Match& other) {
            return other.mapped && other.position == field;
          };
          if (name != alias || std::any_of(matches.begin(), matches.end(), holds_it)) continue;
          if (!match.position) {
            match = {std::string(trimmed(fields_[field])), field};
          } else if (!column.any_will_do) {
            doubt =
                fmt::format("both '{}' and '{}' could be the {}; say which with {} {}=HEADER",
                            match.name, trimmed(fields_[field]), column.role, flag_, column.role);
          }
        }
      }
    }
  }

  const std::vector<std::string_view>& fields_;
  const std::string& flag_;
  std::vector<std::string> names_;
};

}  // namespace

TableHeader find_header(const std::string& path, std::string_view text,
                        const std::vector<Column>& columns, const ColumnMap& map) {
  const Matches wanted = apply(map, columns);
  std::tuple<bool, std::size_t, std::size_t> best_score{false, 0, 0};
  std::pair<char, std::uint64_t> best_place;
  Matches best;
  std::string complaint = path + ": the file is empty";
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvRecords records(text, delimiter);
    for (std::uint64_t seen = 0; seen < kMaxTitleLines && records.next(); ++seen) {
      const auto& fields = records.fields();
      HeaderLine line(fields, columns, wanted, map.flag);
      const bool whole = line.missing.empty() && line.found > 0 && records.fault() == nullptr;
      const std::tuple score(whole, line.found, whole ? 0 : fields.size());
      if (score <= best_score) continue;
      best_score = score;
      best_place = {delimiter, seen};
      best = std::move(line.matches);
      complaint = records.fault() != nullptr ? records.fault() : line.doubt;
      if (!whole && records.fault() == nullptr) {
        if (line.missing.empty()) line.missing.push_back(columns.front().role);
        complaint =
            fmt::format("no column '{}' in the header ({})", fmt::join(line.missing, "' or '"),
                        shortened(fmt::format("{}", fmt::join(fields, ", "))));
        if (!map.flag.empty()) complaint += fmt::format("; {} ROLE=HEADER names another", map.flag);
        if (line.missing.front() == "capacity")
          complaint += ", and --capacity N gives all the same";
      }
      if (!complaint.empty()) complaint = fmt::format("{}:{}: {}", path, records.line(), complaint);
    }
  }
  if (!complaint.empty()) throw InputError(complaint);
  TableHeader header{CsvRecords(text, best_place.first), std::move(best)};
  for (std::uint64_t seen = 0; seen <= best_place.second; ++seen) header.records.next();
  return header;
}

}  // namespace bdd
