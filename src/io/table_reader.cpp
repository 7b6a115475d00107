#include "src/io/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/io/local_number.hpp"
#include "src/io/text_lines.hpp"

namespace bdd {
namespace {

bool same_name(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [&](char x, char y) { return lower(x) == lower(y); });
}

}  // namespace

TableReader::TableReader(std::string path, const Bytes& text, std::vector<Column> columns,
                         const TextFormat& format, const ColumnMap& map)
    : path_(std::move(path)),
      text_(text),
      format_(format),
      columns_(std::move(columns)),
      records_(text.view, ',') {
  for (const Column& column : columns_) headers_.push_back(column.role);
  apply(map);
  find_header(map);
  if (format.decimal != "auto") decimal_mark_ = format.decimal == "comma" ? ',' : '.';
}

void TableReader::apply(const ColumnMap& map) {
  CsvRecords pairs(map.text, ',');
  if (!pairs.next()) return;
  std::vector<std::string> roles = headers_;
  for (const std::string_view pair : pairs.fields()) {
    const std::size_t equals = pair.find('=');
    const auto role = std::find_if(roles.begin(), roles.end(), [&](const std::string& known) {
      return same_name(known, trimmed(pair.substr(0, equals)));
    });
    if (equals == std::string_view::npos || role == roles.end()) {
      throw InputError(fmt::format("{}: '{}' must be ROLE=HEADER, with ROLE one of {}", map.flag,
                                   pair, fmt::join(roles, ", ")));
    }
    headers_[role - roles.begin()] = trimmed(pair.substr(equals + 1));
    columns_[role - roles.begin()].required = true;
  }
}

// The header is the first line, under any delimiter, that names every required column.
void TableReader::find_header(const ColumnMap& map) {
  constexpr std::uint64_t kMostTitleLines = 100;
  std::pair<std::size_t, std::size_t> best_match{0, 0};  // Columns found, and fields.
  std::string complaint = path_ + ": the file is empty";
  for (const char delimiter : {',', ';', '\t', '|'}) {
    records_ = CsvRecords(text_.view, delimiter);
    for (std::uint64_t seen = 0; seen < kMostTitleLines && records_.next(); ++seen) {
      const auto& fields = records_.fields();
      std::vector<std::string> missing;
      std::size_t found = 0;
      for (std::size_t column = 0; column < columns_.size(); ++column) {
        const auto is_it = [&](auto field) { return same_name(trimmed(field), headers_[column]); };
        if (std::any_of(fields.begin(), fields.end(), is_it)) {
          ++found;
        } else if (columns_[column].required) {
          missing.push_back(headers_[column]);
        }
      }
      if (missing.empty() && records_.fault() == nullptr) return take_header();
      if (std::pair(found, fields.size()) <= best_match) continue;
      best_match = {found, fields.size()};
      complaint = fmt::format("{}:{}: ", path_, records_.line());
      if (missing.empty()) {
        complaint += records_.fault();
        continue;
      }
      complaint += fmt::format("no column '{}' in the header ({})", fmt::join(missing, "' or '"),
                               shortened(fmt::format("{}", fmt::join(fields, ", "))));
      if (!map.flag.empty()) complaint += fmt::format("; {} ROLE=HEADER names another", map.flag);
    }
  }
  throw InputError(complaint);
}

void TableReader::take_header() {
  const auto& fields = records_.fields();
  header_fields_ = fields.size();
  positions_.resize(columns_.size());
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    for (std::size_t field = 0; field < fields.size(); ++field) {
      if (!same_name(trimmed(fields[field]), headers_[column])) continue;
      if (has(column)) fail(fmt::format("two columns are named '{}'", headers_[column]));
      positions_[column] = field;
    }
  }
}

bool TableReader::next() {
  if (!records_.next()) return false;
  if (records_.fault() != nullptr) fail(records_.fault());
  const auto& fields = records_.fields();
  for (std::size_t field = header_fields_; field < fields.size(); ++field) {
    if (fields[field].empty()) continue;
    fail(fmt::format("the row has {} fields, and the header {}; a '{}' within a value needs quotes",
                     fields.size(), header_fields_, records_.delimiter()));
  }
  return true;
}

std::string_view TableReader::exact_text(std::size_t column) const {
  const std::size_t position = positions_[column].value_or(SIZE_MAX);
  return position < records_.fields().size() ? records_.fields()[position] : std::string_view();
}

double TableReader::number(std::size_t column, const char* (*fault_of)(double)) {
  const std::string_view field = text(column);
  if (field.empty()) fail(column, "the value is missing");
  if (decimal_mark_ == 0 && field.find_first_of(".,") != std::string_view::npos) {
    decimal_mark_ = find_decimal_mark(column);
  }
  const std::optional<double> value = parse_local_number(field, decimal_mark_ == ',' ? ',' : '.');
  if (!value) {
    const char* hint = !evident_decimal_mark(field) ? ""
                       : decimal_mark_ == ','       ? " with a decimal comma, as this file has"
                                                    : " with a decimal point, as this file has";
    fail(column, fmt::format("'{}' is not a number{}", shortened(field), hint));
  }
  if (const char* fault = fault_of != nullptr ? fault_of(*value) : nullptr) {
    fail(column, fmt::format("'{}' {}", shortened(field), fault));
  }
  return *value;
}

// 1.234 and 1,234 can be read two ways, so look ahead for a number that cannot.
char TableReader::find_decimal_mark(std::size_t column) const {
  bool saw_comma = false;
  const auto evidence = [&](const CsvRecords& records) -> std::optional<char> {
    for (std::size_t other = 0; other < columns_.size(); ++other) {
      const std::size_t position = positions_[other].value_or(SIZE_MAX);
      if (!columns_[other].numeric || position >= records.fields().size()) continue;
      const std::string_view field = trimmed(records.fields()[position]);
      if (const auto mark = evident_decimal_mark(field)) return mark;
      saw_comma = saw_comma || field.find(',') != std::string_view::npos;
    }
    return std::nullopt;
  };
  if (const auto mark = evidence(records_)) return *mark;
  for (CsvRecords rest = records_.ahead(); rest.next();) {
    if (const auto mark = evidence(rest)) return *mark;
  }
  // Semicolons are the delimiter where the comma is the decimal mark.
  if ((!saw_comma && records_.delimiter() != ';') || !parse_local_number(text(column), '.')) {
    return '.';
  }
  fail(column, fmt::format("'{}' may hold a decimal mark or a thousands separator; say which with "
                           "--decimal point or --decimal comma",
                           text(column)));
}

void TableReader::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", path_, records_.line(), cause));
}

void TableReader::fail(std::size_t column, std::string_view cause) const {
  fail(fmt::format("column '{}': {}", headers_[column], cause));
}

}  // namespace bdd
