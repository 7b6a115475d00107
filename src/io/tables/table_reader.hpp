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

// Reads a text table row by row. Columns are known by their place in the list given here.
// It finds the encoding, the delimiter, the header line and the decimal mark itself.
class TableReader {
 public:
  TableReader(std::string path, const Bytes& text, std::vector<Column> columns,
              const TextFormat& format = {}, const ColumnMap& map = {});

  bool has(std::size_t column) const { return header_.columns[column].position.has_value(); }
  bool mapped(std::size_t column) const { return header_.columns[column].mapped; }
  const std::string& header(std::size_t column) const { return header_.columns[column].name; }
  // As `role=HEADER,...`.
  std::string mapping(const std::vector<std::size_t>& columns) const;
  // For a table made from GeoJSON, whose messages name features instead of lines.
  void count_features() { counts_features_ = true; }

  bool next();
  std::uint64_t line() const { return header_.records.line(); }
  // Calls read() on each row. Those that it rejects are one error with their number, or under
  // `skip_invalid` one warning.
  void for_each_valid_row(bool skip_invalid, const std::function<void()>& read);

  // Quoted white space is kept.
  std::string_view exact_text(std::size_t column) const;
  std::string_view text(std::size_t column) const { return trimmed(exact_text(column)); }
  // Without the guard that `TableWriter` puts before a formula.
  std::string_view id(std::size_t column) const;
  // `fault_of` is one of the checks in src/model/numbers.hpp.
  double number(std::size_t column, const char* (*fault_of)(double) = nullptr);

  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;
  // For a fault that is this row's alone.
  [[noreturn]] void reject(std::size_t column, std::string_view cause) const;

 private:
  class Rejection : public InputError {
    using InputError::InputError;
  };

  std::string located(std::string_view cause) const;
  char find_decimal_mark(std::size_t column, bool own_column_only) const;

  std::string path_;
  Bytes text_;
  TextFormat format_;
  std::vector<Column> columns_;
  TableHeader header_;
  std::size_t header_fields_;
  std::vector<bool> vetted_;  // By column: its own numbers bear the decimal mark out.
  bool counts_features_ = false;
  char decimal_mark_ = 0;  // Found when it first matters.
};

}  // namespace bdd
