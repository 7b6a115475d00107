#pragma once

#include "bdd/scenario.hpp"

namespace bdd {

// Makes `changed`, a copy of `base` that may hold another scenario, into this one. Throws
// InputError for a site that does not exist, and for a bad value.
void apply(const Scenario& scenario, const TransportProblem& base, TransportProblem& changed);

bool changes(const Scenario& scenario, Scenario::Change::Kind kind);

}  // namespace bdd
