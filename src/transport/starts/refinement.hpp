#pragma once

#include "src/transport/starts/site_groups.hpp"

namespace bdd::transport {

// Turns the merged problem's plan into a point of the prepared one. Each group's flows go to the
// members that they suit best, and a site lists at most `candidates` further arcs, which are
// cheaper at the plan's prices.
Iterate refine(const PreparedProblem& prepared, const SiteGroups& groups, const WarmStart& merged,
               int candidates);

}  // namespace bdd::transport
