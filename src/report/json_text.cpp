#include "src/report/json_text.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "src/io/json.hpp"

namespace bdd::report {

void append_string(std::string& json, std::string_view text) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (!std::all_of(text.begin(), text.end(), is_plain)) {
    json += Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  json += '"';
  json += text;
  json += '"';
}

void append_number(std::string& json, std::optional<double> number) {
  if (!number || !std::isfinite(*number)) {
    json += "null";
    return;
  }
  char digits[32];
  char* const end = fmt::format_to(digits, FMT_COMPILE("{}"), *number);
  json.append(digits, end - digits);
  if (std::none_of(digits, end, [](char c) { return c == '.' || c == 'e'; })) json += ".0";
}

void append_rounded(std::string& json, std::optional<double> number, int digits) {
  if (!number || !std::isfinite(*number)) return append_number(json, number);
  char text[32];
  const char* end =
      std::to_chars(text, std::end(text), *number, std::chars_format::general, digits).ptr;
  json.append(text, end - text);
}

}  // namespace bdd::report
