#pragma once

#include "bdd/problem.hpp"
#include "src/base/random.hpp"

namespace bdd {

// Changes a drawn instance just enough that all demand can be met. Its amounts must be whole, and
// its total capacity, which stays as it is, no less than its total demand.
void make_feasible(TransportProblem& problem, Random& random);

// Splits a whole number in proportion to weights, by largest remainders.
std::vector<double> apportion(double total, const std::vector<double>& weights);

// To six decimals, as the Census gives places, so that tables of an instance are short.
Place rounded(const Place& place);

}  // namespace bdd
