// GCG's decomposition files.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "bdd/linear_program.hpp"
#include "src/partition/labels.hpp"

namespace bdd {

// Each variable's block: that of its first row with one. The rest share one more block. One
// with rows in several blocks links them, whether or not the file lists it so.
LinkedLabels read_dec(const std::string& path, const LinearProgram& program);

// Each demand site's block, for the rows that `to_linear_program` names.
std::vector<std::uint32_t> read_site_dec(const std::string& path, std::uint32_t sites,
                                         std::uint32_t suppliers);

}  // namespace bdd
