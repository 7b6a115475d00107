// The parts of `verify` that do not depend on whether a problem has rules.
#pragma once

#include <functional>

#include "src/transport/certificate.hpp"

namespace bdd::transport {

bool agree(double claimed, double actual, double slack);
// Nothing is wrong if nothing is claimed.
void expect(const char* what, std::optional<double> claimed, double actual, Faults& faults,
            double slack = 0);

// Returns whether the result has the problem's sites, and valid terms for unmet demand.
bool check_shape(const TransportProblem& problem, const TransportResult& result, Faults& faults);
void check_site_prices(const TransportProblem& problem, const TransportResult& result,
                       const std::vector<double>& actual, double slack, Faults& faults);
// The result's objective, bound, gap and status, against those that were computed afresh.
void check_claims(const TransportResult& result, double objective, const Bound& bound,
                  Faults& faults);
// That no more goes unmet than the result's terms allow.
void check_unmet(const TransportProblem& problem, const TransportResult& result, double unmet,
                 const std::function<double()>& least_unmet, Faults& faults);

}  // namespace bdd::transport
