#pragma once

#include <string>
#include <string_view>

namespace bdd::test {

constexpr const char* kFuzzTargets[] = {"tables", "costs",     "places", "tableau",
                                        "bin",    "mps",       "lp",     "dimacs",
                                        "dec",    "scenarios", "rules",  "extract"};

// Gives the bytes to a reader, and briefly solves what it accepts. Returns whether it did accept
// them. Any exception is a finding.
bool feed(const std::string& target, std::string_view bytes);

}  // namespace bdd::test
