#include "src/io/tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/parse.hpp"
#include "src/base/text.hpp"
#include "src/io/messages.hpp"
#include "src/io/tables/local_number.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {

void InvalidRows::add(const std::string& fault, std::uint64_t rows) {
  if (count == 0) first = fault;
  count += rows;
}

void InvalidRows::report(bool skip, const TextFormat& format) const {
  if (count == 0) return;
  const std::string rows = count == 1 ? "1 row is" : fmt::format("{} rows are", count);
  if (!skip)
    throw InputError(
        fmt::format("{}; {} invalid in all, and --skip-invalid leaves such rows out", first, rows));
  warn(format, fmt::format("{}; {} left out as invalid", first, rows));
}

TableReader::TableReader(const TableText& table, TableHeader header, const TextFormat& format)
    : path_(table.path),
      text_(table.text),
      origin_(table.origin),
      format_(format),
      header_(std::move(header)),
      start_(header_.records.ahead()) {
  if (origin_ == TableText::Origin::features) format_.decimal = "point";
  if (format_.decimal != "auto") decimal_mark_ = format_.decimal == "comma" ? ',' : '.';
}

TableReader::TableReader(const TableText& table, std::vector<Column> columns,
                         const TextFormat& format, const ColumnMap& map)
    : TableReader(table, find_header(table, columns, map), format) {
  columns_ = std::move(columns);
  headers_.assign(fields().begin(), fields().end());
  vetted_.assign(columns_.size(), decimal_mark_ != 0);
}

TableReader::TableReader(const TableText& table, const CsvRecords& start,
                         const std::vector<std::string>& headers, std::size_t labels,
                         const TextFormat& format)
    : TableReader(table, {start.ahead(), {}}, format) {
  headers_ = headers;
  for (std::size_t field = 0; field < headers.size(); ++field) {
    columns_.push_back({headers[field], true, field >= labels});
    header_.columns.push_back({headers[field], field});
  }
  vetted_.assign(columns_.size(), decimal_mark_ != 0);
}

void TableReader::assign(std::size_t column, std::optional<std::size_t> position) {
  header_.columns[column] = {position ? headers_[*position] : columns_[column].role, position};
}

std::string TableReader::mapping(const std::vector<std::size_t>& columns) const {
  std::string text;
  for (const std::size_t column : columns)
    text += (text.empty() ? "" : ",") + columns_[column].role + "=" + header(column);
  return text;
}

std::vector<TableReader> TableReader::pieces(std::size_t bytes, int threads) const {
  std::vector<TableReader> pieces;
  for (const CsvRecords& records : header_.records.pieces_ahead(bytes, threads)) {
    TableReader& piece = pieces.emplace_back(*this);
    piece.header_.records = piece.start_ = records;
    piece.format_.on_warning = {};
  }
  return pieces;
}

bool TableReader::agree(const std::vector<TableReader>& pieces) {
  char mark = 0;
  for (const TableReader& piece : pieces) {
    if (mark == 0) mark = piece.decimal_mark_;
    if (piece.mark_in_doubt_ || (piece.decimal_mark_ != 0 && piece.decimal_mark_ != mark))
      return false;
  }
  return true;
}

std::string_view TableReader::id(std::size_t column) const {
  return without_formula_guard(text(column));
}

bool TableReader::next() {
  const auto holds_numbers = [](const Column& column) { return column.numeric; };
  do {
    if (!header_.records.next()) return false;
    if (header_.records.fault() != nullptr) fail(header_.records.fault());
  } while (std::equal(fields().begin(), fields().end(), headers_.begin(), headers_.end()) &&
           std::any_of(columns_.begin(), columns_.end(), holds_numbers));
  for (std::size_t field = headers_.size(); field < fields().size(); ++field) {
    if (fields()[field].empty()) continue;
    fail(fmt::format("the row has {} fields, and the header {}; a '{}' within a value needs quotes",
                     fields().size(), headers_.size(), header_.records.delimiter()));
  }
  return true;
}

void TableReader::refuse_reordered_header() const {
  const std::vector<std::string_view> headers(headers_.begin(), headers_.end());
  if (std::is_permutation(fields().begin(), fields().end(), headers.begin(), headers.end()))
    fail("the header comes again here, with its columns in another order");
}

char TableReader::settled_mark(std::size_t column) const {
  if (origin_ == TableText::Origin::sheet) return '.';
  return decimal_mark_ == '.' && start_.delimiter() == ';' && !vetted_[column] ? '\0'
                                                                               : decimal_mark_;
}

bool TableReader::reaches(std::size_t column) const {
  return origin_ != TableText::Origin::text ||
         match(column).position.value_or(SIZE_MAX) < fields().size();
}

double TableReader::number(std::size_t column, const char* (*fault_of)(double)) {
  const std::string_view field = text(column);
  if (field.empty()) reject(column, "the value is missing");
  // A workbook's numbers come with a decimal point, whatever those in its text cells have.
  const bool typed = origin_ == TableText::Origin::sheet && parse_double(field);
  if (decimal_mark_ == 0 && !typed && field.find_first_of(".,") != std::string_view::npos) {
    decimal_mark_ = find_decimal_mark(column, false);
  }
  // Beside semicolons, a spreadsheet may write 3.018 for thousands and leave 31.88 as it was.
  if (decimal_mark_ == '.' && header_.records.delimiter() == ';' && !vetted_[column] &&
      field.find('.') != std::string_view::npos) {
    vetted_[column] = find_decimal_mark(column, true) != 0;
  }
  const std::optional<double> value =
      parse_local_number(field, decimal_mark_ == ',' && !typed ? ',' : '.');
  if (!value) {
    const char* hint = !evident_decimal_mark(field) ? ""
                       : decimal_mark_ == ','       ? " with a decimal comma, as this file has"
                                                    : " with a decimal point, as this file has";
    reject(column, fmt::format("'{}' is not a number{}", shortened(field), hint));
  }
  if (const char* fault = fault_of != nullptr ? fault_of(*value) : nullptr) {
    reject(column, fmt::format("'{}' {}", shortened(field), fault));
  }
  return *value;
}

// 1.234 and 1,234 can be read two ways, so look ahead for a number that cannot.
char TableReader::find_decimal_mark(std::size_t column, bool own_column_only) {
  bool saw_comma = false;
  const auto evidence = [&](const CsvRecords& records) -> std::optional<char> {
    for (std::size_t other = 0; other < columns_.size(); ++other) {
      if (own_column_only && other != column) continue;
      const std::size_t position = header_.columns[other].position.value_or(SIZE_MAX);
      if (!columns_[other].numeric || position >= records.fields().size()) continue;
      const std::string_view field = trimmed(records.fields()[position]);
      if (origin_ == TableText::Origin::sheet && parse_double(field)) continue;
      if (const auto mark = evident_decimal_mark(field)) return mark;
      saw_comma = saw_comma || field.find(',') != std::string_view::npos;
    }
    return std::nullopt;
  };
  if (const auto mark = evidence(header_.records)) return *mark;
  for (CsvRecords rest = header_.records.ahead(); rest.next();) {
    if (const auto mark = evidence(rest)) return *mark;
  }
  if (!parse_local_number(text(column), '.')) return '.';
  // Semicolons are the delimiter where the comma is the decimal mark.
  if (!saw_comma && header_.records.delimiter() != ';') {
    mark_in_doubt_ = may_group_thousands(column);
    if (mark_in_doubt_) {
      warn(format_, located(fmt::format(
                        "column '{}': '{}' is read with a decimal point, but the dots may part "
                        "thousands; --decimal comma or --decimal point says which",
                        header(column), text(column))));
    }
    return '.';
  }
  fail(column, fmt::format("'{}' may hold a decimal mark or a thousands separator; say which with "
                           "--decimal point or --decimal comma",
                           text(column)));
}

// Every dot of the file has three digits after it. A program that writes 1.200 for 1.2 writes
// 800.000 for 800, and one that writes 800 writes 1.2.
bool TableReader::may_group_thousands(std::size_t column) const {
  const std::size_t position = match(column).position.value_or(SIZE_MAX);
  bool plain = false, padded = false;
  for (CsvRecords rows = start_; rows.next();) {
    const std::string_view field =
        position < rows.fields().size() ? trimmed(rows.fields()[position]) : "";
    plain = plain || parse_count(field).value_or(0) > 0;
    padded = padded || (field.find('.') != std::string_view::npos && field.back() == '0');
  }
  return (plain && padded) ||
         (columns_[column].mostly_whole && (plain || start_.delimiter() != ','));
}

std::string TableReader::located(std::string_view cause) const {
  if (origin_ != TableText::Origin::features) return fmt::format("{}:{}: {}", path_, line(), cause);
  return fmt::format("{}: {}{}", path_, line() > 1 ? fmt::format("feature {}: ", line() - 1) : "",
                     cause);
}

void TableReader::fail(std::string_view cause) const { throw InputError(located(cause)); }

void TableReader::fail(std::size_t column, std::string_view cause) const {
  fail(fmt::format("column '{}': {}", header(column), cause));
}

void TableReader::reject(std::string_view cause) const { throw Rejection(located(cause)); }

void TableReader::reject(std::size_t column, std::string_view cause) const {
  reject(fmt::format("column '{}': {}", header(column), cause));
}

}  // namespace bdd
