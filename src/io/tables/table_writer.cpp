#include "src/io/tables/table_writer.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>

#include "src/base/parallel_text.hpp"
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

void TableWriter::rows(std::size_t items, int threads,
                       const std::function<void(std::size_t, CsvRows&)>& add) {
  const auto format = [&](std::size_t begin, std::size_t end, std::string& text) {
    CsvRows table(text);
    for (std::size_t item = begin; item < end; ++item) add(item, table);
  };
  format_in_order(items, threads, format, [&](std::string_view text) { file_.write(text); });
}

void CsvRows::field(std::string_view text) {
  const auto special = [](char c) {
    return c == ',' || c == ';' || c == '"' || (c >= 0 && c < ' ');
  };
  const bool quoted = std::any_of(text.begin(), text.end(), special) || trimmed(text) != text;
  if (quoted) text_ += '"';
  if (needs_guard(text)) text_ += '\'';
  for (std::size_t quote = 0; (quote = text.find('"')) != std::string_view::npos;
       text.remove_prefix(quote + 1))
    text_.append(text.substr(0, quote + 1)) += '"';
  text_ += text;
  text_ += quoted ? "\"," : ",";
}

void CsvRows::field(double number) {
  char digits[32];
  text_.append(digits, fmt::format_to(digits, FMT_COMPILE("{},"), number) - digits);
}

void CsvRows::field(std::uint64_t count) { text_ += std::to_string(count) + ','; }

}  // namespace bdd
