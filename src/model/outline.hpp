#pragma once

#include "bdd/problem.hpp"

namespace bdd {

// The longer side of the box around the places.
double extent_of(const std::vector<Place>& places);

// Drops the corners that lie within `tolerance` of the rest (Douglas and Peucker, 1973), and the
// rings that then hold nothing.
Outline simplified(const Outline& outline, double tolerance);

}  // namespace bdd
