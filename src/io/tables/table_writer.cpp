#include "src/io/tables/table_writer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>

#include "src/base/parse.hpp"
#include "src/base/text.hpp"

namespace bdd {
namespace {

// Apostrophes in front do not count, so that the guard can always be told from the text.
bool needs_guard(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("' "), text.size()));
  if (text.empty() || std::string_view("=+-@\t\r").find(text[0]) == std::string_view::npos) {
    return false;
  }
  return text.find_first_not_of("+-.0123456789") != std::string_view::npos || !parse_double(text);
}

}  // namespace

std::string_view without_formula_guard(std::string_view text) {
  return !text.empty() && text[0] == '\'' && needs_guard(text) ? text.substr(1) : text;
}

TableWriter::TableWriter(OutputFile& file, std::string_view header) : file_(file) {
  file_.write(header);
  file_.write("\n");
}

void TableWriter::field(std::string_view text) {
  const auto special = [](char c) {
    return c == ',' || c == ';' || c == '"' || (c >= 0 && c < ' ');
  };
  const bool quoted = std::any_of(text.begin(), text.end(), special) || trimmed(text) != text;
  if (quoted) line_ += '"';
  if (needs_guard(text)) line_ += '\'';
  for (const char c : text) {
    if (c == '"') line_ += '"';
    line_ += c;
  }
  line_ += quoted ? "\"," : ",";
}

void TableWriter::field(double number) {
  char digits[32];
  line_.append(digits, fmt::format_to(digits, FMT_COMPILE("{},"), number));
}

void TableWriter::field(std::uint64_t count) { line_ += std::to_string(count) + ','; }

void TableWriter::end_row() {
  line_.back() = '\n';
  file_.write(line_);
  line_.clear();
}

}  // namespace bdd
