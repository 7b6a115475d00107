#pragma once

#include "src/io/sites/cost_file.hpp"

namespace bdd {

// The files of --costs, with wildcards expanded.
std::vector<CostFile> open_cost_files(const TableFiles& files);

CostTable read_cost_table(const std::vector<CostFile>& parts, const TableFiles& files,
                          const SiteTable& demand, const SiteTable& supply);

}  // namespace bdd
