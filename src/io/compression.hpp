#pragma once

#include <string>

#include "src/io/input_file.hpp"

namespace bdd {

// Expands gzip and bzip2, and returns all else as it is.
Bytes expanded(Bytes bytes, const std::string& path);

}  // namespace bdd
