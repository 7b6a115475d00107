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
    if (std::count(map.elsewhere.begin(), map.elsewhere.end(), *role) > 0) continue;
    const auto column = std::find_if(columns.begin(), columns.end(),
                                     [&](const Column& each) { return each.role == *role; });
    wanted[column - columns.begin()] = {std::string(trimmed(pair.substr(equals + 1))), std::nullopt,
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
    for (const std::string_view field : fields) {
      names_.push_back(lower_case(trimmed(field)));
      squeezed_.push_back(squeezed(field));
    }
    for (std::size_t k = 0; k < columns.size(); ++k) {
      if (matches[k].mapped || !columns[k].needs_map) take_exact(matches[k]);
    }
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

  bool fits(std::size_t field, std::string_view alias) const {
    const std::string_view name = squeezed_[field];
    const std::string_view stem = alias.substr(0, alias.size() - 1);
    if (alias.back() == '*' ? name.substr(0, stem.size()) != stem : name != alias) return false;
    return std::none_of(matches.begin(), matches.end(), [&](const TableHeader::Match& other) {
      return other.mapped && other.position == field;
    });
  }

  void take_alias(const Column& column, TableHeader::Match& match) {
    bool guessed = false;
    for (TextLines aliases("", {column.aliases, nullptr}); !match.position && aliases.next();
         guessed = true) {
      for (const std::string_view alias : aliases.words()) {
        for (std::size_t field = 0; field < names_.size(); ++field) {
          if (!fits(field, alias) || match.position == field) continue;
          if (!match.position) {
            match = {std::string(trimmed(fields_[field])), field, false, guessed};
          } else if (!column.any_will_do && (column.required || !guessed)) {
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
  std::vector<std::string> names_, squeezed_;
};

std::string complaint_of(const HeaderLine& line, const CsvRecords& records, const ColumnMap& map) {
  if (records.fault() != nullptr) return records.fault();
  if (line.missing.empty()) return line.doubt;
  std::string complaint =
      fmt::format("no column '{}' in the header ({})", fmt::join(line.missing, "' or '"),
                  shortened(fmt::format("{}", fmt::join(records.fields(), ", "))));
  if (!map.flag.empty()) complaint += fmt::format("; {} ROLE=HEADER names another", map.flag);
  if (line.missing.front() == "capacity") complaint += ", and --capacity N gives all the same";
  if (line.missing.front() == "demand") complaint += ", and --demand-each N gives all the same";
  return complaint;
}

}  // namespace

std::string squeezed(std::string_view header) {
  std::string name = lower_case(trimmed(header));
  const auto is_filler = [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; };
  name.erase(std::remove_if(name.begin(), name.end(), is_filler), name.end());
  return name;
}

TableHeader find_header(const TableText& table, const std::vector<Column>& columns,
                        const ColumnMap& map) {
  const Matches wanted = apply(map, columns);
  const bool features = table.origin == TableText::Origin::features;
  std::tuple<bool, std::size_t, std::size_t> best_score{false, 0, 0};
  std::pair<char, std::uint64_t> best_place;
  Matches best;
  std::string complaint = table.path + ": the file is empty";
  for (const char delimiter : table.delimiters()) {
    CsvRecords records(table.text.view, delimiter);
    for (std::uint64_t seen = 0; seen < (features ? 1 : kMaxTitleLines) && records.next(); ++seen) {
      HeaderLine line(records.fields(), columns, wanted, map.flag);
      const bool whole = line.missing.empty() && records.fault() == nullptr;
      if (line.missing.empty() && line.found == 0 && seen > 0) continue;
      const std::tuple score(whole, line.found,
                             whole && line.found > 0 ? 0 : records.fields().size());
      if (score <= best_score) continue;
      best_score = score;
      best_place = {delimiter, seen};
      complaint = complaint_of(line, records, map);
      best = std::move(line.matches);
      if (complaint.empty()) continue;
      complaint = fmt::format("{}{}: {}", table.path,
                              features ? "" : fmt::format(":{}", records.line()), complaint);
    }
  }
  if (!complaint.empty()) throw InputError(complaint);
  TableHeader header{CsvRecords(table.text.view, best_place.first), std::move(best)};
  for (std::uint64_t seen = 0; seen <= best_place.second; ++seen) header.records.next();
  return header;
}

}  // namespace bdd
