#pragma once

#include <string>
#include <string_view>

namespace bdd {

// Without the white space around it, no-break spaces included.
std::string_view trimmed(std::string_view text);

// For ASCII letters.
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

// In lower case, with its dot, and under any `.gz` or `.bz2`.
std::string extension_of(const std::string& path);

// Cut to a length that suits a message.
std::string shortened(std::string_view text);

}  // namespace bdd
