#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "src/io/output_file.hpp"

namespace bdd {

// Text that a spreadsheet would run as a formula is written behind an apostrophe. This undoes it.
std::string_view without_formula_guard(std::string_view text);

// Writes CSV. Numbers read back to the same double; an empty optional is an empty field.
class TableWriter {
 public:
  TableWriter(OutputFile& file, std::string_view header);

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
  void end_row();

 private:
  OutputFile& file_;
  std::string line_;
};

}  // namespace bdd
