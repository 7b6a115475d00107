#include "src/io/tables/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "bdd/error.hpp"
#include "src/base/text.hpp"
#include "src/io/tables/local_number.hpp"
#include "src/io/tables/table_writer.hpp"

namespace bdd {

TableReader::TableReader(std::string path, const Bytes& text, std::vector<Column> columns,
                         const TextFormat& format, const ColumnMap& map)
    : path_(std::move(path)),
      text_(text),
      format_(format),
      columns_(std::move(columns)),
      header_(find_header(path_, text.view, columns_, map)),
      header_fields_(header_.records.fields().size()),
      vetted_(columns_.size(), format.decimal != "auto") {
  if (format.decimal != "auto") decimal_mark_ = format.decimal == "comma" ? ',' : '.';
}

std::string TableReader::mapping(const std::vector<std::size_t>& columns) const {
  std::string text;
  for (const std::size_t column : columns)
    text += (text.empty() ? "" : ",") + columns_[column].role + "=" + header(column);
  return text;
}

void TableReader::for_each_valid_row(bool skip_invalid, const std::function<void()>& read) {
  std::string first;
  std::uint64_t rejected = 0;
  while (next()) {
    try {
      read();
    } catch (const Rejection& rejection) {
      if (rejected++ == 0) first = rejection.what();
    }
  }
  if (rejected == 0) return;
  const std::string rows = rejected == 1 ? "1 row is" : fmt::format("{} rows are", rejected);
  if (!skip_invalid)
    throw InputError(
        fmt::format("{}; {} invalid in all, and --skip-invalid leaves such rows out", first, rows));
  if (format_.on_warning)
    format_.on_warning(fmt::format("{}; {} left out as invalid", first, rows));
}

std::string_view TableReader::id(std::size_t column) const {
  return without_formula_guard(text(column));
}

bool TableReader::next() {
  if (!header_.records.next()) return false;
  if (header_.records.fault() != nullptr) fail(header_.records.fault());
  const auto& fields = header_.records.fields();
  for (std::size_t field = header_fields_; field < fields.size(); ++field) {
    if (fields[field].empty()) continue;
    fail(fmt::format("the row has {} fields, and the header {}; a '{}' within a value needs quotes",
                     fields.size(), header_fields_, header_.records.delimiter()));
  }
  return true;
}

std::string_view TableReader::exact_text(std::size_t column) const {
  const std::size_t position = header_.columns[column].position.value_or(SIZE_MAX);
  return position < header_.records.fields().size() ? header_.records.fields()[position]
                                                    : std::string_view();
}

double TableReader::number(std::size_t column, const char* (*fault_of)(double)) {
  const std::string_view field = text(column);
  if (field.empty()) reject(column, "the value is missing");
  if (decimal_mark_ == 0 && field.find_first_of(".,") != std::string_view::npos) {
    decimal_mark_ = find_decimal_mark(column, false);
  }
  // Beside semicolons, a spreadsheet may write 3.018 for thousands and leave 31.88 as it was.
  if (decimal_mark_ == '.' && header_.records.delimiter() == ';' && !vetted_[column] &&
      field.find('.') != std::string_view::npos) {
    vetted_[column] = find_decimal_mark(column, true) != 0;
  }
  const std::optional<double> value = parse_local_number(field, decimal_mark_ == ',' ? ',' : '.');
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
char TableReader::find_decimal_mark(std::size_t column, bool own_column_only) const {
  bool saw_comma = false;
  const auto evidence = [&](const CsvRecords& records) -> std::optional<char> {
    for (std::size_t other = 0; other < columns_.size(); ++other) {
      if (own_column_only && other != column) continue;
      const std::size_t position = header_.columns[other].position.value_or(SIZE_MAX);
      if (!columns_[other].numeric || position >= records.fields().size()) continue;
      const std::string_view field = trimmed(records.fields()[position]);
      if (const auto mark = evident_decimal_mark(field)) return mark;
      saw_comma = saw_comma || field.find(',') != std::string_view::npos;
    }
    return std::nullopt;
  };
  if (const auto mark = evidence(header_.records)) return *mark;
  for (CsvRecords rest = header_.records.ahead(); rest.next();) {
    if (const auto mark = evidence(rest)) return *mark;
  }
  // Semicolons are the delimiter where the comma is the decimal mark.
  if ((!saw_comma && header_.records.delimiter() != ';') ||
      !parse_local_number(text(column), '.')) {
    return '.';
  }
  fail(column, fmt::format("'{}' may hold a decimal mark or a thousands separator; say which with "
                           "--decimal point or --decimal comma",
                           text(column)));
}

std::string TableReader::located(std::string_view cause) const {
  if (counts_features_ && line() > 1)
    return fmt::format("{}: feature {}: {}", path_, line() - 1, cause);
  return fmt::format("{}:{}: {}", path_, line(), cause);
}

void TableReader::fail(std::string_view cause) const { throw InputError(located(cause)); }

void TableReader::fail(std::size_t column, std::string_view cause) const {
  fail(fmt::format("column '{}': {}", header(column), cause));
}

void TableReader::reject(std::size_t column, std::string_view cause) const {
  throw Rejection(located(fmt::format("column '{}': {}", header(column), cause)));
}

}  // namespace bdd
