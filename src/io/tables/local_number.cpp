#include "src/io/tables/local_number.hpp"

#include <string>

#include "src/base/parse.hpp"

namespace bdd {
namespace {

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_separator(std::string_view& text, char mark) {
  for (const char* separator : {mark == '.' ? "," : ".", " ", "'", "\u00a0", "\u202f", "\u2019"}) {
    if (take_prefix(text, separator)) return true;
  }
  return false;
}

}  // namespace

std::optional<double> parse_local_number(std::string_view text, char mark) {
  if (mark == '.') {
    if (const std::optional<double> plain = parse_double(text)) return plain;
  }
  std::string plain;
  if (take_prefix(text, "-") || take_prefix(text, "\u2212")) {
    plain = "-";
  } else {
    take_prefix(text, "+");
  }
  const std::string_view head = take_digits(text);
  plain += head;
  if (!head.empty() && head.size() <= 3 && head[0] != '0') {
    while (take_separator(text, mark)) {
      const std::string_view group = take_digits(text);
      if (group.size() != 3) return std::nullopt;
      plain += group;
    }
  }
  if (take_prefix(text, {&mark, 1})) plain += '.';
  if (text.find_first_of(".,") != std::string_view::npos) return std::nullopt;
  if (!text.empty() && (text[0] == '-' || text[0] == '+')) return std::nullopt;
  return parse_double(plain += text);
}

std::optional<char> evident_decimal_mark(std::string_view text) {
  if (text.find_first_of(".,") == std::string_view::npos) return std::nullopt;
  const bool point = parse_local_number(text, '.').has_value();
  const bool comma = parse_local_number(text, ',').has_value();
  return point == comma ? std::nullopt : std::optional(point ? '.' : ',');
}

}  // namespace bdd
