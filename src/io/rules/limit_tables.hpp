// The tables that limit groups and pairs.
#pragma once

#include "src/io/sites/cost_file.hpp"

namespace bdd {

// The lists by site, and the limits from `--group-limits`, `--forbid` and the costs' own column.
Rules read_rules(const TableFiles& files, const std::vector<CostFile>& costs,
                 const SiteTable& demand, const SiteTable& supply);

}  // namespace bdd
