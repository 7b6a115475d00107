// JSON for many small values, appended to a text. A tree of them would take ten times as long.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace bdd::report {

// Bytes that are not UTF-8 are replaced.
void append_string(std::string& json, std::string_view text);
// Reads back to the same double, and never as an integer. Null unless it is finite.
void append_number(std::string& json, std::optional<double> number);
// With at most so many digits.
void append_rounded(std::string& json, std::optional<double> number, int digits);

}  // namespace bdd::report
