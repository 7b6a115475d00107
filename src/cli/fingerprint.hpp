#pragma once

#include <string>
#include <vector>

namespace bdd::cli {

// A short text that changes with any of these words, and with any file or folder that one names.
std::string fingerprint(const std::vector<std::string>& words);

}  // namespace bdd::cli
