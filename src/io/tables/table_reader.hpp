#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bdd/error.hpp"
#include "bdd/io.hpp"
#include "src/base/text.hpp"
#include "src/io/input_file.hpp"
#include "src/io/tables/table_header.hpp"

namespace bdd {

// The rows that were rejected, each for a fault of its own.
struct InvalidRows {
  std::string first;
  std::uint64_t count = 0;

  void add(const std::string& fault, std::uint64_t rows = 1);
  // They are one error with their number, or under `skip` one warning.
  void report(bool skip, const TextFormat& format) const;
};

// Reads a text table row by row. Columns are known by their place in the list given here.
// It finds the delimiter, the header line and the decimal mark itself.
class TableReader {
 public:
  class Rejection : public InputError {
    using InputError::InputError;
  };

  TableReader(const TableText& table, std::vector<Column> columns, const TextFormat& format = {},
              const ColumnMap& map = {});
  TableReader(const std::string& path, const Bytes& text, std::vector<Column> columns,
              const TextFormat& format = {})
      : TableReader(TableText{path, text}, std::move(columns), format) {}
  // For the rows after `start`, with a column for each field. All but the first `labels` hold
  // numbers.
  TableReader(const TableText& table, const CsvRecords& start,
              const std::vector<std::string>& headers, std::size_t labels,
              const TextFormat& format);

  const TableHeader::Match& match(std::size_t column) const { return header_.columns[column]; }
  bool has(std::size_t column) const { return match(column).position.has_value(); }
  const std::string& header(std::size_t column) const { return match(column).name; }
  // As `role=HEADER,...`.
  std::string mapping(const std::vector<std::size_t>& columns) const;
  // Every field of the header, and of the row.
  const std::vector<std::string>& headers() const { return headers_; }
  const std::vector<std::string_view>& fields() const { return header_.records.fields(); }
  void assign(std::size_t column, std::optional<std::size_t> position);

  // Passes over the header where it comes again.
  bool next();
  std::uint64_t line() const { return header_.records.line(); }
  std::size_t lines_ahead() const { return header_.records.lines_ahead(); }
  // Calls read() on the next row, which may reject it. Returns false at the end.
  template <class Read>
  bool read_next(InvalidRows& invalid, const Read& read) {
    if (!next()) return false;
    try {
      read();
    } catch (const Rejection& rejection) {
      refuse_reordered_header();
      invalid.add(rejection.what());
    }
    return true;
  }
  template <class Read>
  InvalidRows for_each_row(const Read& read) {
    InvalidRows invalid;
    while (read_next(invalid, read)) {
    }
    return invalid;
  }
  void refuse_reordered_header() const;

  // Readers of the rows ahead, for threads to share. Their work stands if none throws and they
  // `agree`; else the table must be read as a whole.
  std::vector<TableReader> pieces(std::size_t bytes, int threads) const;
  static bool agree(const std::vector<TableReader>& pieces);

  // For a quicker reader of the plainest rows, which leaves the others to this one.
  CsvRecords& records() { return header_.records; }
  // The column's decimal mark, or 0 while its numbers must still be looked at.
  char settled_mark(std::size_t column) const;

  // Quoted white space is kept.
  std::string_view exact_text(std::size_t column) const {
    const std::size_t position = match(column).position.value_or(SIZE_MAX);
    return position < fields().size() ? fields()[position] : std::string_view();
  }
  std::string_view text(std::size_t column) const { return trimmed(exact_text(column)); }
  // Without the guard that `TableWriter` puts before a formula.
  std::string_view id(std::size_t column) const;
  // False if a line of text ends before the column, as a truncated one does.
  bool reaches(std::size_t column) const;
  // `fault_of` is one of the checks in src/model/numbers.hpp.
  double number(std::size_t column, const char* (*fault_of)(double) = nullptr);

  // With the file, and the line or feature.
  std::string located(std::string_view cause) const;
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;
  // For a fault that is this row's alone.
  [[noreturn]] void reject(std::string_view cause) const;
  [[noreturn]] void reject(std::size_t column, std::string_view cause) const;

 private:
  TableReader(const TableText& table, TableHeader header, const TextFormat& format);
  char find_decimal_mark(std::size_t column, bool own_column_only);
  bool may_group_thousands(std::size_t column) const;

  std::string path_;
  Bytes text_;
  TableText::Origin origin_;
  TextFormat format_;
  TableHeader header_;
  CsvRecords start_;
  std::vector<Column> columns_;
  std::vector<std::string> headers_;
  std::vector<bool> vetted_;  // By column: its own numbers bear the decimal mark out.
  char decimal_mark_ = 0;     // Found when it first matters.
  bool mark_in_doubt_ = false;
};

}  // namespace bdd
