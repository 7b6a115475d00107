// What readers say without stopping.
#pragma once

#include <string>
#include <vector>

#include "bdd/io.hpp"

namespace bdd {

inline void warn(const TextFormat& format, const std::string& warning) {
  if (format.on_warning) format.on_warning(warning);
}

inline void note(const TextFormat& format, const std::string& remark) {
  if (format.on_note) format.on_note(remark);
}

// The same format, which also adds each warning to `kept`.
inline TextFormat keeping_warnings(const TextFormat& format, std::vector<std::string>& kept) {
  TextFormat keeping = format;
  keeping.on_warning = [format, &kept](const std::string& warning) {
    warn(format, kept.emplace_back(warning));
  };
  return keeping;
}

}  // namespace bdd
