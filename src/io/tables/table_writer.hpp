#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "src/io/output_file.hpp"

namespace bdd {

// Text that a spreadsheet would run as a formula is written behind an apostrophe. This undoes it.
std::string_view without_formula_guard(std::string_view text);

// Appends rows of CSV to a text. Numbers read back to the same double; an empty optional is an
// empty field.
class CsvRows {
 public:
  explicit CsvRows(std::string& text) : text_(text) {}

  template <class... Fields>
  void row(const Fields&... fields) {
    (field(fields), ...);
    end_row();
  }

  void field(std::string_view text);
  void field(const std::string& text) { field(std::string_view(text)); }
  void field(double number);
  void field(std::uint64_t count);
  template <class Field>
  void field(const std::optional<Field>& maybe) {
    maybe ? field(*maybe) : field(std::string_view());
  }
  void end_row() { text_.back() = '\n'; }

 private:
  std::string& text_;
};

class TableWriter {
 public:
  TableWriter(OutputFile& file, std::string_view header);

  template <class... Fields>
  void row(const Fields&... fields) {
    line_.clear();
    CsvRows(line_).row(fields...);
    file_.write(line_);
  }

  // Calls add(item, table) for each item, on several threads. The rows keep the items' order.
  void rows(std::size_t items, int threads, const std::function<void(std::size_t, CsvRows&)>& add);

 private:
  OutputFile& file_;
  std::string line_;
};

}  // namespace bdd
