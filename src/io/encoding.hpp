#pragma once

#include <string>

#include "bdd/io.hpp"
#include "src/io/input_file.hpp"

namespace bdd {

bool is_utf8(std::string_view bytes);

// Reads a text file as UTF-8, with no byte-order mark.
Bytes read_text(const std::string& path, const TextFormat& format);
Bytes as_text(Bytes bytes, const std::string& path, const TextFormat& format, int threads = 1);

}  // namespace bdd
