// Numbers as people and spreadsheets write them: with a decimal point or comma, and thousands
// apart.
#pragma once

#include <optional>
#include <string_view>

namespace bdd {

// `mark` is the decimal mark, '.' or ','. Thousands must be in groups of three.
std::optional<double> parse_local_number(std::string_view text, char mark);

// The decimal mark, if the text is a number under just one of the two.
std::optional<char> evident_decimal_mark(std::string_view text);

}  // namespace bdd
