#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bdd/io.hpp"
#include "src/io/csv_records.hpp"
#include "src/io/input_file.hpp"

namespace bdd {

struct Column {
  std::string role;  // Also its header, unless the user maps it to another.
  bool required = true;
  bool numeric = false;
};

// The user's `role=HEADER,...`, and the flag that gave it.
struct ColumnMap {
  std::string text;
  std::string flag;
};

// Reads a text table row by row. Columns are known by their place in the list given here.
// It finds the encoding, the delimiter, the header line and the decimal mark itself.
class TableReader {
 public:
  TableReader(std::string path, const Bytes& text, std::vector<Column> columns,
              const TextFormat& format = {}, const ColumnMap& map = {});

  bool has(std::size_t column) const { return positions_[column].has_value(); }
  bool mapped(std::size_t column) const { return headers_[column] != columns_[column].role; }
  bool next();
  std::uint64_t line() const { return records_.line(); }

  // Quoted white space is kept.
  std::string_view exact_text(std::size_t column) const;
  std::string_view text(std::size_t column) const { return trimmed(exact_text(column)); }
  // `fault_of` is one of the checks in src/model/numbers.hpp.
  double number(std::size_t column, const char* (*fault_of)(double) = nullptr);

  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;

 private:
  void apply(const ColumnMap& map);
  void find_header(const ColumnMap& map);
  void take_header();
  char find_decimal_mark(std::size_t column) const;

  std::string path_;
  Bytes text_;
  TextFormat format_;
  std::vector<Column> columns_;
  std::vector<std::string> headers_;
  std::vector<std::optional<std::size_t>> positions_;
  std::size_t header_fields_ = 0;
  CsvRecords records_;
  char decimal_mark_ = 0;  // Found when it first matters.
};

}  // namespace bdd
